import type { JSX } from 'preact';
import { languageOfFile } from '#libs/judge';
import { splitName } from '#libs/problems';
import { size } from '#libs/text';
import type { TaskView, VisibleFile, Workspace } from '#libs/workspace';
import { Field, Form } from '../../../ui/form.js';
import { Icon } from '../../../ui/icon.js';
import { Section } from '../../../ui/parts.js';
import type { PageReply } from '../../../ui/reply.js';
import { workPage } from '../frame.view.js';
import { TaskRow } from '../task/task-row.view.js';
import { workPath } from '../work-path.js';

type Props = { workspace: Workspace };

/** Files that people write come first, then what is made, in the order of making. */
const ORDER = 'c cc java py lsp tex md in ftest run sin sout fout score rout'.split(' ');
const LIKELIEST = ['X.fout->X.score', 'X.sin->X.sout', 'X.tex->X.pdf'];

function rank(order: string[], item: string): number {
  return order.includes(item) ? order.indexOf(item) : order.length;
}

function FileChip({
  workspace: { key, files },
  file: { name, origin, bytes },
}: Props & { file: VisibleFile }): JSX.Element {
  const kind = origin === 'project' ? 'project' : files.makefiles.has(name) ? 'made' : 'own';
  const about = { own: 'yours', made: 'made', project: "the project's" }[kind];
  const { extension } = splitName(name);
  return (
    <a
      class={`epm-chip epm-chip-${kind}`}
      href={workPath(key, 'file', name)}
      aria-label={`${name}${extension ? '' : ' program'}, ${about}`}
      title={`${name}: ${size(bytes)}, ${about}`}
    >
      {extension ? `.${extension}` : 'program'}
    </a>
  );
}

/** All the files of one base name, and what else can be made of them. */
function BaseRow({
  workspace,
  base,
  members,
}: Props & { base: string; members: VisibleFile[] }): JSX.Element {
  const { key, files, actor } = workspace;
  const offers = actor.readOnly
    ? []
    : files.planner
        .offers(base)
        .sort((a, b) => rank(LIKELIEST, a.template.name) - rank(LIKELIEST, b.template.name));
  return (
    <li>
      <span class="epm-base">{base}</span>
      <span class="epm-chips">
        {members
          .sort(
            (a, b) =>
              rank(ORDER, splitName(a.name).extension) - rank(ORDER, splitName(b.name).extension),
          )
          .map((file) => (
            <FileChip workspace={workspace} file={file} />
          ))}
      </span>
      {offers.length > 0 && (
        <Form action={workPath(key, 'make')} class="epm-make">
          <select
            class="form-select form-select-sm"
            name="target"
            aria-label={`What to make of ${base}`}
          >
            {offers.map(({ target, template }) => (
              <option value={target}>
                {template.label}
                {template.to && ` (${template.to})`}
              </option>
            ))}
          </select>
          <button class="btn btn-sm" aria-label={`Make it of ${base}`}>
            Make
          </button>
        </Form>
      )}
    </li>
  );
}

function FileSections({ workspace }: Props): JSX.Element {
  const { files, key } = workspace;
  const byBase = new Map<string, VisibleFile[]>();
  for (const file of files.files.values()) {
    const { base } = splitName(file.name);
    byBase.set(base, [...(byBase.get(base) ?? []), file]);
  }
  const groupOf = (base: string): string => {
    const names = byBase.get(base)?.map(({ name }) => name) ?? [];
    if (base === key.problem || names.some((name) => languageOfFile(name))) return 'programs';
    return names.includes(`${base}.in`) ? 'tests' : 'others';
  };
  const bases = [...byBase.keys()].sort(
    (a, b) => Number(b === key.problem) - Number(a === key.problem) || a.localeCompare(b),
  );
  const rows = (group: string): JSX.Element[] =>
    bases
      .filter((base) => groupOf(base) === group)
      .map((base) => (
        <BaseRow workspace={workspace} base={base} members={byBase.get(base) ?? []} />
      ));
  const others = rows('others');
  const sealed = files.sealed.map(({ name }) => splitName(name).base);
  return (
    <>
      <Section
        title="Statement and programs"
        about={sealed.length > 0 && `The project provides ${sealed.join(' and ')}.`}
        rows={rows('programs')}
        empty={`Add a solution, such as ${key.problem}.py or ${key.problem}.cc, and a statement, ${key.problem}.md or ${key.problem}.tex.`}
      />
      <Section
        title="Tests"
        rows={rows('tests')}
        empty={`Add a test, such as 00-000-${key.problem}.in. Those that start with 00- are samples.`}
      />
      {others.length > 0 && <Section title="Runs and other files" rows={others} />}
      {bases.length > 0 && (
        <p class="epm-chips text-secondary small">
          <span class="epm-chip epm-chip-own">yours</span>
          <span class="epm-chip epm-chip-made">made</span>
          {workspace.parent && <span class="epm-chip epm-chip-project">the project's</span>}
          Only what is out of date is made again.
        </p>
      )}
    </>
  );
}

function AddFiles({ workspace: { key } }: Props): JSX.Element {
  return (
    <Section title="Add files">
      <button type="button" class="btn w-100" id="choose-file">
        <Icon name="upload" />
        Upload or drop files
      </button>
      <input type="file" id="file" multiple hidden />
      <form id="uploads" class="mt-3" hidden />
      <div id="workspace-alert" role="alert" />
      <Form action={workPath(key, 'new-file')} class="mt-3">
        <Field
          label="Or write a new one"
          name="name"
          placeholder={`00-000-${key.problem}.in`}
          button="New file"
          verbatim
          required
        />
      </Form>
    </Section>
  );
}

function MakefileList({ workspace: { key, files, actor } }: Props): JSX.Element {
  const chosen = [...files.makefiles].filter(([, { choices }]) => choices);
  const rows = chosen.map(([target]) => (
    <li>
      <a href={workPath(key, 'mk', target)}>{target}.mk</a>
    </li>
  ));
  return (
    <Section
      title="Your .mk files"
      about={
        <>
          Choose how a file is made: its <a href="/templates">template</a>, input, arguments and
          options.
        </>
      }
      rows={rows}
    >
      {!actor.readOnly && (
        <Form action={workPath(key, 'new-mk')}>
          <Field
            label="The file to make"
            name="target"
            placeholder={`big-${key.problem}.out`}
            button="New .mk"
            verbatim
            required
          />
        </Form>
      )}
    </Section>
  );
}

export function directoryPage(workspace: Workspace, recent: TaskView[]): PageReply {
  const { key, actor } = workspace;
  const body = (
    <div class="epm-beside">
      <div>
        <FileSections workspace={workspace} />
      </div>
      <div>
        {!actor.readOnly && <AddFiles workspace={workspace} />}
        {recent.length > 0 && <Section title="Latest makes" rows={recent.map(TaskRow)} />}
        <MakefileList workspace={workspace} />
        {!actor.readOnly && (
          <Form
            action={workPath(key, 'delete')}
            confirm={`Delete all your files of ${key.problem}, and their history? Submissions stay.`}
          >
            <button class="btn epm-danger epm-quiet">Delete this directory</button>
          </Form>
        )}
      </div>
    </div>
  );
  return workPage(workspace, 'Files', 'Files', body);
}
