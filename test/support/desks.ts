import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { Desk } from './desk.js';
import { describeIn } from './environment.js';
import { Site } from './site.js';
import { Visitor } from './visitor.js';

export const TEST = { '00-000-sum.in': '!!## Small.\n1 2\n', '00-000-sum.ftest': '3\n' };
export const ECHO =
  'import sys\nprint(sys.argv[1:], repr(sys.stdin.read()))\nprint("aside", file=sys.stderr)\n';

/** A site with mail and a worker. The suite gets that, and a way to seat new users at a directory. */
export function describeDesks(title, suite) {
  return describeIn('bubblewrap', title, (sandbox) => {
    const stage = {};
    let users = 0;

    /** A new user's own problem "sum", or their copy of a project's. */
    async function desk(files = {}, { project, url } = {}) {
      const uid = `user${++users}`;
      const visitor = await Visitor.of(stage.site, uid, { url });
      if (!project) await visitor.act('/work/create', { problem: 'sum' });
      const name = project ? `sum@${project}` : 'sum';
      const opened = Object.assign(new Desk(visitor, name), {
        uid,
        directory: join(stage.site.data, 'accounts', uid, name),
      });
      await opened.upload(files);
      return opened;
    }

    beforeAll(async () => {
      const site = (stage.site = await Site.create({ EPM_SANDBOX: sandbox }));
      await site.startMail();
      [, stage.worker] = await Promise.all([site.startGateway(), site.startWorker()]);
    });
    afterAll(() => stage.site.close());
    suite(stage, desk);
  });
}
