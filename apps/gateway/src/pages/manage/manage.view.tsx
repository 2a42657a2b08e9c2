import type { JSX } from 'preact';
import { Section } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { scopePage } from '../projects/scope.view.js';
import { Question } from './answer.view.js';
import { Groups } from './groups.view.js';
import type { ManageData } from './page-data.js';
import { privilegesAt } from './privileges.js';
import { RuleEditor } from './rule-editor.view.js';
import { Rules } from './rules.view.js';
import { Blocking, Copying } from './stewardship.view.js';

function OwnPrivileges({ scope, may }: ManageData): JSX.Element {
  const held = privilegesAt(scope).filter(may);
  return (
    <Section title="Your privileges" about="Only an owner sees and changes the rules.">
      {held.join(', ') || 'None here.'}
    </Section>
  );
}

export function managePage(data: ManageData): PageReply {
  const { actor, scope, may, rules } = data;
  const body = (
    <>
      <fieldset disabled={actor.readOnly} aria-label="Rules and groups">
        {rules ? (
          <>
            {data.isOpenedWider && (
              <p class="epm-callout">
                The project's or the site's rules open its problems already, so a rule that allows
                this one from a later time holds nothing back. To do that, deny it to everyone until
                then.
              </p>
            )}
            <Rules scope={scope} files={rules.files} />
            <Groups {...data} {...rules} />
            <RuleEditor {...data} {...rules} />
          </>
        ) : (
          <OwnPrivileges {...data} />
        )}
      </fieldset>
      {rules && <Question {...data} />}
      {scope.length > 0 && (
        <fieldset disabled={actor.readOnly} aria-label="Blocking and copying">
          {may('block') && <Blocking {...data} />}
          <Copying {...data} />
        </fieldset>
      )}
    </>
  );
  return scopePage(`Manage ${scope.join('/') || 'all projects'}`, scope, may, body);
}
