/* Submissions, makes and course edits over NFS, while its server restarts, dies, and a worker is killed. */
import assert from 'node:assert/strict';
import { Client } from '../faults/client.js';
import { checkDisk } from '../faults/disk-check.js';
import { Entries, PROBLEM } from '../faults/entries.js';
import { pause, poll, until } from '../support/waiting.js';
import { say } from './home.js';
import { NfsSite, PATIENCE_MS } from './nfs-site.js';
import { Teacher } from './teacher.js';

const OUTAGE_MS = 10_000;

class Campaign {
  entries = new Entries();

  constructor(site) {
    Object.assign(this, { site, client: new Client(site), teacher: new Teacher(site) });
  }

  async run() {
    const { site, client, entries, teacher } = this;
    await teacher.signIn();
    say('nfs: each gateway is to see at once what the other has changed');
    await teacher.alternate();
    await client.send(entries.ordinary(4));
    await teacher.make('first');

    say('nfs: restarting the NFS server');
    await this.whileJudging();
    await site.server.run('stop_nfs_server');
    await Promise.all([
      client.send(entries.ordinary(4)),
      pause(OUTAGE_MS).then(() => site.server.run('set -e; start_nfs_server')),
    ]);
    await teacher.retitle('After a restart');

    say('nfs: killing the worker');
    await this.whileJudging();
    await site.judge.run('pkill -KILL --full "main[.]js worker"');
    await Promise.all([client.send(entries.ordinary(4)), site.startRole(site.judge, 'worker')]);

    say("nfs: cutting the server's power");
    await this.whileJudging();
    await Promise.all([client.send(entries.ordinary(4)), teacher.leaveWork()]);
    await site.server.cutPower();
    await site.bootServer();
    await teacher.signIn();
    await teacher.findWork();
    await client.send(entries.ordinary(2));
    await teacher.make('last');
  }

  async stateOf({ account, ids }) {
    const { gateways, tokens } = this.site;
    const response = await fetch(`${gateways[0].url}/api/v1/submissions/${ids[0]}`, {
      headers: { Authorization: `Bearer ${tokens.get(account)}` },
    });
    return (await response.json()).state;
  }

  /** Returns while one of two slow submissions is running, and the other has yet to end. */
  async whileJudging() {
    const slow = this.entries.slow(2);
    await this.client.send(slow);
    const isUnderWay = async () => {
      await pause(500);
      return (await Promise.all(slow.map((entry) => this.stateOf(entry)))).includes('running');
    };
    await until('a slow submission runs', isUnderWay, PATIENCE_MS);
  }

  /** Until all are judged, or one has been waited for in vain. */
  async untilJudged() {
    for (const entry of this.entries.all.filter(({ ids }) => ids.length > 0)) {
      const isDone = async () => (await this.stateOf(entry)) === 'done' || pause(1000);
      if (!(await poll(isDone, PATIENCE_MS))) return;
    }
  }
}

/** A make has ended once a directory has gone. Its pages would show a lingering name only in a race. */
async function checkRemovedName({ server, judge }) {
  const path = '/mnt/removed/files';
  await server.run(`as_user mkdir -p ${path}`);
  await judge.run(`as_user sh $guest/removed-name.sh ${path} >/tmp/looks 2>&1 &`);
  await judge.run('await_text seen /tmp/looks');
  await server.run(`as_user rmdir ${path}`);
  const looks = await judge.run('touch /tmp/removed; await_text done /tmp/looks');
  assert.equal(looks, 'seen\nlingers\nEPM finds it: false\ndone');
  await server.run('as_user rmdir /mnt/removed');
}

export async function runOverNfs(report) {
  const site = new NfsSite();
  try {
    await site.start();
    Object.assign(report, await site.judge.describe());
    report.filesystem = await site.judge.run('findmnt --noheadings --output FSTYPE /mnt');
    await site.judge.run('! touch /mnt/squashed');
    await checkRemovedName(site);

    const campaign = new Campaign(site);
    const mishap = await campaign.run().catch((error) => error);
    if (!mishap) await campaign.untilJudged();
    const data = await site.copyData();
    const { counts, complaints } = checkDisk(data, campaign.entries.all);
    for (const name of ['accepted', 'lost', 'duplicated', 'wrong']) report[name] += counts[name];
    if (mishap) throw mishap;
    assert.deepEqual(complaints, []);
    await campaign.teacher.checkGrades(PROBLEM.project, campaign.entries.all);
    await site.server.run('as_user env EPM_DATA=/mnt $epm fsck');
  } finally {
    await site.close();
  }
}
