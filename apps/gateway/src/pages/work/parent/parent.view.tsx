import type { JSX } from 'preact';
import { kindOf } from '#libs/problems';
import { workspaceName } from '#libs/store';
import { pushableFiles, type Workspace } from '#libs/workspace';
import { Form, Select, Tick } from '../../../ui/form.js';
import { Section } from '../../../ui/parts.js';
import type { PageReply } from '../../../ui/reply.js';
import { workPage } from '../frame.view.js';
import { workPath } from '../work-path.js';

type Props = { workspace: Workspace };

function Ticks({
  legend,
  name,
  files,
}: {
  legend: string;
  name: string;
  files: string[];
}): JSX.Element {
  return (
    <fieldset class="mb-3">
      <legend class="form-label">{legend}</legend>
      {files.map((file) => (
        <Tick name={name} value={file} label={file} />
      ))}
      {files.length === 0 && <span class="text-secondary">None.</span>}
    </fieldset>
  );
}

function MoveFiles({ workspace: { key, files, may } }: Props): JSX.Element {
  const theirs = [...files.files.values()].filter(
    ({ name, origin }) => origin === 'project' && kindOf(name) && may('pull-all'),
  );
  return (
    <Section
      title="Move single files"
      about="A file that you take leaves the problem. Delete it afterwards, or your next push brings it back."
    >
      <form action="/push">
        <input type="hidden" name="problem" value={workspaceName(key)} />
        <input type="hidden" name="move" value="on" />
        <div class="epm-pair">
          <Ticks legend="Give to the project" name="give" files={pushableFiles(files)} />
          <Ticks
            legend="Take from the project"
            name="take"
            files={theirs.map(({ name }) => name)}
          />
        </div>
        <button class="btn">Preview the move</button>
      </form>
    </Section>
  );
}

function Exchange({ workspace: { key, parent, may } }: Props): JSX.Element {
  const query = `?problem=${workspaceName(key)}`;
  const about = key.project
    ? parent
      ? `You see version ${parent.version} of ${key.project}'s problem, under your own files.`
      : `${key.project} does not show you this problem.`
    : 'This problem is yours alone. Push it to a project, for others to solve.';
  const pushes = !key.project || may('re-push');
  return (
    <Section title="Push and pull" about={about}>
      {(pushes || parent) && (
        <div class="epm-actions">
          {pushes && (
            <a class="btn btn-primary" href={`/push${query}`}>
              Preview a push
            </a>
          )}
          {parent && (
            <a class="btn" href={`/pull${query}`}>
              Preview a pull
            </a>
          )}
        </div>
      )}
    </Section>
  );
}

export function parentPage(workspace: Workspace, candidates: string[], changes: string): PageReply {
  const { actor, key, files, may } = workspace;
  const choices = [...new Set([...(key.project ? [key.project] : []), ...candidates])];
  const body = (
    <div class="epm-beside">
      <div>
        <Exchange workspace={workspace} />
        {may('re-push') && files.version?.manifest.origin === 'epm' && (
          <MoveFiles workspace={workspace} />
        )}
        {changes && (
          <Section title="+changes+" about="What each pull changed, the latest last.">
            <div class="epm-listing">
              <pre tabindex={0}>
                <code>{changes}</code>
              </pre>
            </div>
          </Section>
        )}
      </div>
      {!actor.readOnly && (
        <Section
          title="Parent"
          about={`A project that has a problem ${key.problem}, whose files show under yours.`}
        >
          {choices.length > 0 ? (
            <Form action={workPath(key, 'project', 'parent')}>
              <Select
                label="Project"
                name="project"
                value={key.project ?? undefined}
                choices={choices}
                none="None: a problem of my own"
              />
              <button class="btn">Change the parent</button>
            </Form>
          ) : (
            <span class="text-secondary">No project that you can pull from has one.</span>
          )}
        </Section>
      )}
    </div>
  );
  return workPage(workspace, 'Project', 'Project', body);
}
