import type { Actor } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { type Name, parseName } from '#libs/names';
import { Access, CONTEST_SITTING, type Projects } from '#libs/projects';
import type { PlanSettings, Sitting, Store } from '#libs/store';
import type { Kind, Plans } from './plans.js';
import { typedLine, typedTime, typedZone } from './typed.js';

type FoundingForm = Partial<
  Record<'title' | 'project' | 'zone' | 'start' | 'end' | 'entrants', string>
>;

const ICPC_PENALTY_MINUTES = 20;

function readForm(kind: Kind, form: FoundingForm): { settings: PlanSettings; sitting?: Sitting } {
  const [title, zone] = [typedLine(form.title, 'a title'), typedZone(form.zone)];
  if (kind === 'course') return { settings: { kind, title, zone, joinKey: null } };
  const [opens, closes] = [typedTime(form.start, zone), typedTime(form.end, zone)];
  if (!opens || !closes) throw new Refusal('invalid', 'Give the start and the end.');
  if (Date.parse(closes) <= Date.parse(opens))
    throw new Refusal('invalid', 'The contest would end before it starts.');
  return {
    settings: {
      ...{ kind, title, zone, joinKey: null, isPublic: false },
      ...{ ranking: 'icpc', penaltyMinutes: ICPC_PENALTY_MINUTES, freezeMinutes: 0 },
      entrants: form.entrants === 'teams' ? 'teams' : 'individuals',
    },
    sitting: {
      ...{ name: CONTEST_SITTING, title, opens, due: null, closes, problems: [] },
      ...{ sections: [], latePercent: 0, submitLimit: null, counts: 'best' },
    },
  };
}

/** Starts a course or a contest, in a new project or in one that the actor owns. */
export class Founding {
  private readonly access: Access;

  constructor(
    private readonly store: Store,
    private readonly projects: Projects,
    private readonly plans: Plans,
  ) {
    this.access = new Access(store);
  }

  /** Where the actor could start one: in a new project, or in those of theirs that have none. */
  async openings(actor: Actor): Promise<{ mayCreate: boolean; projects: Name[] }> {
    if (actor.readOnly) return { mayCreate: false, projects: [] };
    const projects = [];
    for (const project of await this.store.projects.names()) {
      const isFree = !(await this.store.plans.of(project));
      if (isFree && (await this.owns(actor, project))) projects.push(project);
    }
    return { mayCreate: (await this.access.grantsIn(actor, []))('create-project'), projects };
  }

  async found(actor: Actor, kind: Kind, form: FoundingForm): Promise<Name> {
    const { settings, sitting } = readForm(kind, form);
    const project = parseName(form.project?.trim() ?? '', `a ${kind}`);
    if (!(await this.owns(actor, project))) await this.projects.create(actor, project);
    await this.plans.begin(actor, project, settings, sitting);
    return project;
  }

  private async owns(actor: Actor, project: Name): Promise<boolean> {
    const may = await this.access.grantsIn(actor, [project]);
    return may('owner') && this.store.projects.has(project);
  }
}
