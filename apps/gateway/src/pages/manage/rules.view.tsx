import type { JSX } from 'preact';
import { type PermissionFile, type Rule, SHARED_PERMISSIONS, stampOf } from '#libs/projects';
import type { Scope } from '#libs/store';
import { Form } from '../../ui/form.js';
import { Icon } from '../../ui/icon.js';
import { Section, Time } from '../../ui/parts.js';
import { scopePath } from '../projects/scope.js';

const ORDER = [
  "These are read last, after a problem's and its project's.",
  "A problem's own rules are read before these, and the site's after.",
  "These are read before the project's, whose owners may do everything.",
] as const;

function describeWho({ who, except }: Rule): string {
  const but = except ? `, except names matching ${except.join(' or ')}` : '';
  if (who === 'everyone') return `everyone${but}`;
  if ('account' in who) return who.account + but;
  return ('group' in who ? `the group ${who.group}` : `names matching ${who.pattern}`) + but;
}

export function RuleText({ rule }: { rule: Rule }): JSX.Element {
  const { effect, from, until } = rule;
  return (
    <>
      <span class={`epm-effect epm-${effect === 'allow' ? 'success' : 'danger'}`}>
        {effect === 'allow' ? 'Allow' : 'Deny'}
      </span>{' '}
      {describeWho(rule)}
      {from && (
        <>
          {' '}
          from <Time at={from} />
        </>
      )}
      {until && (
        <>
          {' '}
          until <Time at={until} />
        </>
      )}
    </>
  );
}

function RuleRow({
  scope,
  file,
  rule,
  index,
}: {
  scope: Scope;
  file: PermissionFile;
  rule: Rule;
  index: number;
}): JSX.Element {
  const path = scopePath('/manage', scope);
  const label = `rule ${index + 1} of ${file.name}`;
  return (
    <li>
      <span class="text-secondary">{index + 1}</span>
      <div class="epm-row-text epm-rule">
        <RuleText rule={rule} />
        {file.name !== SHARED_PERMISSIONS && <span class="epm-badge ms-2">{file.name}</span>}
        <div class="text-secondary">{rule.privileges.join(', ')}</div>
      </div>
      <Form
        action={`${path}/edit`}
        values={{ file: file.name, stamp: stampOf(file), index: String(index) }}
        class="epm-actions"
      >
        <button
          class="btn btn-sm btn-icon"
          name="kind"
          value="raise-rule"
          aria-label={`Move ${label} up`}
          disabled={index === 0}
        >
          <Icon name="arrow-up" />
        </button>
        <button
          class="btn btn-sm btn-icon"
          name="kind"
          value="lower-rule"
          aria-label={`Move ${label} down`}
          disabled={index === file.rules.length - 1}
        >
          <Icon name="arrow-down" />
        </button>
        <a
          class="btn btn-sm"
          href={`${path}?${new URLSearchParams({ file: file.name, index: String(index) }).toString()}#rule`}
          aria-label={`Edit ${label}`}
        >
          Edit
        </a>
        <button class="btn btn-sm" name="kind" value="remove-rule" aria-label={`Remove ${label}`}>
          Remove
        </button>
      </Form>
    </li>
  );
}

export function Rules({ scope, files }: { scope: Scope; files: PermissionFile[] }): JSX.Element {
  return (
    <Section
      title="Rules"
      about={`The first rule that applies decides; with none, the answer is no. ${ORDER[scope.length]}`}
      rows={files.flatMap((file) =>
        file.rules.map((rule, index) => (
          <RuleRow scope={scope} file={file} rule={rule} index={index} />
        )),
      )}
      empty="There are none here yet."
    />
  );
}
