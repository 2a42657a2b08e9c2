import { join } from 'node:path';
import { ifPresent, list } from './disk.js';
import type { Paths, WorkspaceKey } from './paths.js';
import { exists, listIds, readFreshRecord, readRecord } from './reading.js';
import { type Outcome, outcomeSchema, type Task, type TaskKey, taskSchema } from './task.js';
import type { Draft } from './draft.js';
import { recordText, type Writer } from './writer.js';

const TASK = '+task+';
const RESULT = 'result';
const OUTCOME = '+outcome+';
/** Within a result: what a task made, until it is moved into the problem's directory. */
export const STAGED = 'files';

/** Makes and runs, in a problem directory's +work+ and +run+. */
export class TaskStore {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  async add(task: Task): Promise<void> {
    await this.writer.createOnce(this.pathOf(task, TASK), recordText(task));
  }

  /** Its directory may have been given another parent since. */
  async find(key: TaskKey): Promise<Task | null> {
    const task = await readRecord(this.pathOf(key, TASK), taskSchema);
    return task && { ...task, project: key.project };
  }

  get(key: TaskKey): Promise<Task> {
    return readFreshRecord(this.pathOf(key, TASK), taskSchema);
  }

  /** The newest first. */
  async list(workspace: WorkspaceKey, type: TaskKey['type']): Promise<Task[]> {
    const ids = await listIds(this.directoryOf(workspace, type));
    const tasks = await Promise.all(ids.map((id) => this.find({ ...workspace, type, id })));
    return tasks
      .filter((task) => task !== null)
      .sort((a, b) => Date.parse(b.createdAt) - Date.parse(a.createdAt));
  }

  remove(key: TaskKey): Promise<void> {
    return this.writer.removeTree(this.pathOf(key));
  }

  /** Records how a task ended, unless that is recorded already: a worker and an abort may race. */
  async conclude(key: TaskKey, work: (draft: Draft) => Promise<Outcome>): Promise<void> {
    await this.writer.draft(async (draft) => {
      await draft.write(OUTCOME, recordText(await work(draft)));
      await draft.commit(this.pathOf(key, RESULT), draft.names);
    });
  }

  /** The worker's own outcome may come first, and then its files are delivered. */
  async abort(key: TaskKey): Promise<void> {
    await this.conclude(key, () => Promise.resolve({ state: 'aborted', message: '', steps: [] }));
    await this.deliver(key);
  }

  isConcluded(key: TaskKey): Promise<boolean> {
    return exists(this.pathOf(key, RESULT));
  }

  /**
   * Moves what a concluded task made into place. Each file moves once, so this may be repeated
   * after a crash. A file uploaded meanwhile, which has no .mk, is left alone.
   */
  async deliver(key: TaskKey): Promise<void> {
    const [from, to] = [this.pathOf(key, RESULT, STAGED), this.paths.workspace(key)];
    for (const name of await list(from)) {
      if (name.endsWith('.mk')) continue;
      const makefile = `${name}.mk`;
      if ((await exists(join(to, name))) && !(await exists(join(to, makefile)))) continue;
      for (const moved of [makefile, name])
        await ifPresent(this.writer.move(join(from, moved), join(to, moved)));
    }
    await this.writer.removeTree(from);
  }

  /** Null until the task has ended and its files are in place. */
  async outcome(key: TaskKey): Promise<Outcome | null> {
    const outcome = await readRecord(this.pathOf(key, RESULT, OUTCOME), outcomeSchema);
    return outcome && !(await exists(this.pathOf(key, RESULT, STAGED))) ? outcome : null;
  }

  private directoryOf(workspace: WorkspaceKey, type: TaskKey['type']): string {
    return join(this.paths.workspace(workspace), type === 'make' ? '+work+' : '+run+');
  }

  private pathOf(key: TaskKey, ...inside: string[]): string {
    return join(this.directoryOf(key, key.type), key.id, ...inside);
  }
}
