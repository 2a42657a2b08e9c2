import type { JSX } from 'preact';
import { PRIVILEGES, type Privilege, type Rule, SOLVING, stampOf } from '#libs/projects';
import type { Fields } from '../../http/form.js';
import { Field, Form, Select, Tick, useRefused } from '../../ui/form.js';
import { Section } from '../../ui/parts.js';
import { scopePath } from '../projects/scope.js';
import type { ManageData, RuleBook } from './page-data.js';
import { MEANINGS, privilegesAt } from './privileges.js';
import { TimeField, ZoneField } from './time-field.js';

const WHO = {
  group: 'A group',
  account: 'One account',
  everyone: 'Everyone',
  pattern: 'Names matching a pattern',
};

function whoOf({ who }: Rule): Fields {
  const [[kind, name] = [who, '']] = who === 'everyone' ? [] : Object.entries<string>(who);
  return { who: kind as string, name };
}

function PrivilegeTicks({
  offered,
  ticked,
}: Record<'offered' | 'ticked', readonly Privilege[]>): JSX.Element {
  const kinds = [...new Set(offered.map((privilege) => MEANINGS[privilege].kind))];
  return (
    <div class="epm-privileges">
      {kinds.map((kind) => (
        <fieldset>
          <legend class="form-label">{kind}</legend>
          {offered
            .filter((privilege) => MEANINGS[privilege].kind === kind)
            .map((privilege) => (
              <Tick
                name={privilege}
                label={privilege}
                hint={MEANINGS[privilege].text}
                checked={ticked.includes(privilege)}
              />
            ))}
        </fieldset>
      ))}
    </div>
  );
}

export function RuleEditor({
  scope,
  files,
  widerGroups,
  query,
}: ManageData & RuleBook): JSX.Element {
  const path = scopePath('/manage', scope);
  const refused = useRefused(`${path}/rule`);
  const { file: fileName, index, stamp } = refused ?? query;
  const file = files.find(({ name }) => name === fileName);
  // After someone else's edit, the same place may hold another rule.
  const rule =
    file && (stamp ?? stampOf(file)) === stampOf(file) ? file.rules[Number(index)] : undefined;
  const groups = [...new Set([...files.flatMap((one) => Object.keys(one.groups)), ...widerGroups])];
  const { who, name } = rule
    ? whoOf(rule)
    : { who: groups.length > 0 ? 'group' : 'account', name: undefined };
  const ticked = refused
    ? PRIVILEGES.filter((privilege) => refused[privilege])
    : (rule?.privileges ?? (scope.length > 0 ? SOLVING : []));
  const kinds = rule ? WHO : { ...WHO, file: 'One account, in its own file' };
  return (
    <div id="rule">
      <Section
        title={rule ? `Edit rule ${Number(index) + 1}` : 'Add a rule'}
        about={!rule && 'A denial goes first in the list, and an allowance last.'}
      >
        <Form
          action={`${path}/rule`}
          values={file && rule && { file: file.name, stamp: stampOf(file), index }}
        >
          <div class="epm-pair">
            <Select
              label="Effect"
              name="effect"
              value={rule?.effect}
              choices={['allow', 'deny']}
              labels={{ allow: 'Allow', deny: 'Deny' }}
            />
            <Select
              label="For"
              name="who"
              value={who}
              choices={Object.keys(kinds)}
              labels={kinds}
            />
            <Field
              label="Name"
              name="name"
              value={name}
              list="groups"
              autocomplete="off"
              maxlength={200}
              verbatim
            />
          </div>
          <datalist id="groups">
            {groups.map((group) => (
              <option value={group} />
            ))}
          </datalist>
          <PrivilegeTicks
            offered={[...new Set([...privilegesAt(scope), ...ticked])]}
            ticked={ticked}
          />
          <div class="epm-pair">
            <TimeField label="From (optional)" name="from" at={rule?.from} typed={refused?.from} />
            <TimeField
              label="Until (optional)"
              name="until"
              at={rule?.until}
              typed={refused?.until}
            />
          </div>
          <div class="epm-actions">
            <button class="btn btn-primary">{rule ? 'Save the rule' : 'Add the rule'}</button>
            {rule && <a href={path}>Cancel</a>}
            <ZoneField />
          </div>
        </Form>
      </Section>
    </div>
  );
}
