import type { JSX } from 'preact';
import type { Actor } from '#libs/accounts';
import { counted } from '#libs/text';
import type { PullPlan } from '#libs/workspace';
import { Form } from '../../ui/form.js';
import { Heading } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';
import { Changes, Preview } from './preview.view.js';
import type { Item } from './selection.js';

function describe({ state, version, changes }: PullPlan): JSX.Element {
  const news = {
    new: `You get version ${version}.`,
    outdated: `You move on to version ${version}.`,
    current: 'You have its latest version already.',
  };
  return (
    <>
      {news[state]}
      <Changes changes={changes} />
    </>
  );
}

export function pullPage(actor: Actor, items: Item<PullPlan>[]): PageReply {
  const due = items
    .filter((item) => 'state' in item && item.state !== 'current')
    .map(({ name }) => name);
  const body = (
    <>
      <Heading title="Pull">
        A pull gives you a workspace with a problem's statement and samples. It never touches your
        own files.
      </Heading>
      <Preview items={items} describe={describe}>
        {due.length > 0 && !actor.readOnly && (
          <Form action="/pull/start" values={{ problems: due.join(' ') }}>
            <button class="btn btn-primary">Pull {counted(due.length, 'problem')}</button>
          </Form>
        )}
      </Preview>
    </>
  );
  return page('Pull', body, { island: 'projects' });
}
