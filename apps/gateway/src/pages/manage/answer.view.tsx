import type { JSX } from 'preact';
import type { Privilege, Ruling } from '#libs/projects';
import { Icon } from '../../ui/icon.js';
import { Section, Time } from '../../ui/parts.js';
import { scopePath } from '../projects/scope.js';
import type { ManageData } from './page-data.js';
import { privilegesAt } from './privileges.js';
import { RuleText } from './rules.view.js';
import { TimeField, ZoneField } from './time-field.js';

const PLACES = { root: "the site's", project: "the project's", problem: "the problem's" };

function Reason({ ruling, privilege }: { ruling: Ruling; privilege: Privilege }): JSX.Element {
  switch (ruling.by) {
    case 'administrator':
      return <>An administrator</>;
    case 'block':
      return <>Blocked by {ruling.block.by}</>;
    case 'enrolment':
      return <>Takes part in the course or contest</>;
    case 'contest':
      return <>Withheld by the contest</>;
    case 'unopened':
      return (
        <>
          Its assignment opens <Time at={ruling.until} />
        </>
      );
    case 'closed':
      return (
        <>
          Closed since <Time at={ruling.since} />
        </>
      );
    case 'rule': {
      const { file, rule } = ruling;
      return (
        <>
          {rule.privileges.includes(privilege) ? 'Rule' : 'An owner, by rule'}{' '}
          {file.rules.indexOf(rule) + 1} of {PLACES[file.level]} {file.name}:{' '}
          <RuleText rule={rule} />
        </>
      );
    }
    default:
      return <>No rule applies</>;
  }
}

export function Question({ scope, query, answer }: ManageData): JSX.Element {
  return (
    <div id="question">
      <Section title="What may an account do?" about="And by which rule, now or at another time.">
        <form action={`${scopePath('/manage', scope)}#question`}>
          <div class="epm-pair">
            <label class="form-label mb-3">
              Account or address
              <input
                class="form-control mt-2"
                name="account"
                value={query.account}
                autocapitalize="none"
                spellcheck={false}
                required
              />
            </label>
            <TimeField label="At (optional)" name="at" typed={query.at} />
          </div>
          <div class="epm-actions">
            <button class="btn">Check</button>
            <ZoneField />
          </div>
        </form>
        {answer && 'cause' in answer && (
          <p class="epm-callout epm-danger mt-3 mb-0" role="alert">
            {answer.cause}
          </p>
        )}
        {answer && 'rulings' in answer && (
          <table class="table epm-answer mt-3 mb-0" aria-label={`What ${answer.account} may do`}>
            <thead>
              <tr>
                <th>Privilege</th>
                <th>Held</th>
                <th>Why</th>
              </tr>
            </thead>
            <tbody>
              {privilegesAt(scope).map((privilege) => {
                const ruling = answer.rulings(privilege);
                return (
                  <tr>
                    <td>{privilege}</td>
                    <td class={ruling.allowed ? 'epm-effect epm-success' : 'text-secondary'}>
                      <Icon name={ruling.allowed ? 'check' : 'x'} /> {ruling.allowed ? 'Yes' : 'No'}
                    </td>
                    <td>
                      <Reason ruling={ruling} privilege={privilege} />
                    </td>
                  </tr>
                );
              })}
            </tbody>
          </table>
        )}
      </Section>
    </div>
  );
}
