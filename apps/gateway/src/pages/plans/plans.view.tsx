import type { JSX } from 'preact';
import type { Entered, Kind } from '#libs/contests';
import type { Name } from '#libs/names';
import type { Grants } from '#libs/projects';
import { Field, Form, Select } from '../../ui/form.js';
import { Heading, Row, Section } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';
import { scopePage } from '../projects/scope.view.js';
import { ZoneChoice } from './plan-fields.js';
import { PlanRow } from './plan-row.view.js';

interface PlansData {
  kind: Kind;
  visible: Entered[];
  mayCreate: boolean;
  /** Those of the actor's that could become one, and the one that the form starts with. */
  projects: Name[];
  project?: string;
}

const WORDS = {
  course: {
    title: 'Courses',
    about: 'A roster, assignments with deadlines, and a gradebook.',
    empty: 'You are in no course. Your teacher adds your address to one, or gives you a link.',
  },
  contest: {
    title: 'Contests',
    about: 'A start, an end, and a live scoreboard.',
    empty: 'There is no contest that you take part in or may watch.',
  },
};

function NewPlan({ kind, mayCreate, projects, project }: PlansData): JSX.Element {
  const existing = 'one of your projects, which keeps its problems and submissions';
  return (
    <Section title={`New ${kind}`}>
      <Form action={`/${kind}s/create`}>
        <div class="epm-pair">
          <Field label="Title" name="title" maxlength={100} required />
          <Field
            label="Short name"
            name="project"
            value={project}
            hint={
              mayCreate
                ? `For its address, such as ${kind === 'course' ? 'cs101' : 'spring-cup'}. Give a new name, or that of ${existing}.`
                : `The name of ${existing}.`
            }
            list="own-projects"
            maxlength={64}
            verbatim
            required
          />
        </div>
        <datalist id="own-projects">
          {projects.map((name) => (
            <option value={name} />
          ))}
        </datalist>
        <ZoneChoice />
        {kind === 'contest' && (
          <>
            <div class="epm-pair">
              <Field type="datetime-local" label="Start" name="start" required />
              <Field type="datetime-local" label="End" name="end" required />
            </div>
            <Select
              label="Contestants"
              name="entrants"
              choices={['individuals', 'teams']}
              labels={{ individuals: 'Individuals', teams: 'Teams' }}
            />
          </>
        )}
        <button class="btn btn-primary">Create {kind}</button>
      </Form>
    </Section>
  );
}

export function plansPage(data: PlansData): PageReply {
  const { title, about, empty } = WORDS[data.kind];
  const mayFound = data.mayCreate || data.projects.length > 0;
  const newestFirst = data.visible.toSorted(
    (a, b) => Date.parse(b.plan.begunAt) - Date.parse(a.plan.begunAt),
  );
  const body = (
    <>
      <Heading title={title}>{about}</Heading>
      <Section
        title={`Your ${data.kind}s`}
        rows={newestFirst.map((entered) => (
          <PlanRow entered={entered} />
        ))}
        empty={mayFound ? 'None yet.' : empty}
      />
      {mayFound && <NewPlan {...data} />}
    </>
  );
  return page(title, body, { island: 'projects' });
}

export function choicePage(project: Name, may: Grants): PageReply {
  const rows = (['course', 'contest'] as const).map((kind) => (
    <Row title={`A ${kind}`} about={WORDS[kind].about}>
      <a class="btn" href={`/${kind}s?project=${project}#create-title`}>
        Make it a {kind}
      </a>
    </Row>
  ));
  const about = 'The project keeps its problems, submissions and rules.';
  return scopePage(
    project,
    [project],
    may,
    <Section title="Course or contest" about={about} rows={rows} />,
  );
}
