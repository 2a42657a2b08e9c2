import { once } from 'node:events';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { Desk } from './support/desk.js';
import { describeIn } from './support/environment.js';
import { eventually } from './support/epm.js';
import { PYTHON_SUM, sumProblem } from './support/problems.js';
import { Site } from './support/site.js';
import { Visitor } from './support/visitor.js';

const CHAT =
  'import sys\nprint("ready", *sys.argv[1:])\nfor line in sys.stdin: print("heard", line.strip())';

await describeIn('bubblewrap', 'a terminal', (sandbox) => {
  let site;

  async function reserve(uid, url) {
    const visitor = await Visitor.of(site, uid, { url });
    await new Desk(visitor, 'sum@course').upload({ 'chat-sum.py': CHAT });
    await visitor.open('/work/sum@course/terminal');
    const { key } = await visitor.call('/work/sum@course/terminal/start', {
      program: 'chat-sum.py',
      args: uid,
    });
    return `${visitor.url.replace('http', 'ws')}/terminal?key=${key}`;
  }

  async function connect(address) {
    const socket = new WebSocket(address);
    const terminal = {
      socket,
      screen: '',
      shows: (text) => eventually(() => expect(terminal.screen).toContain(text)),
    };
    terminal.ended = new Promise((resolve) =>
      socket.on('message', (data, isBinary) =>
        isBinary ? (terminal.screen += data) : resolve(JSON.parse(data).reason),
      ),
    );
    await once(socket, 'open');
    return terminal;
  }

  beforeAll(async () => {
    site = await Site.create({ EPM_SANDBOX: sandbox });
    await site.startMail();
    await site.addProblem(await sumProblem());
    await Promise.all([site.startGateway(), site.startWorker({}, 2)]);
  });
  afterAll(() => site.close());

  it('opens once for its key, and for nothing else', async () => {
    const address = await reserve('ada');
    const terminal = await connect(address);
    terminal.socket.send('early\r\x04');
    expect(await terminal.ended).toBe('The program has ended.');
    expect(terminal.screen).toMatch(/ready ada.*heard early/s);
    for (const other of [address, address.replace(/=.*/, '=guess')])
      await expect(connect(other)).rejects.toThrow(/404/);
  });

  it('never takes all of the slots, and passes its own on when it closes', async () => {
    const first = await connect(await reserve('bob'));
    await first.shows('ready bob');
    const second = await connect(await reserve('eve'));
    expect(await site.judge(await site.addUser('sam'), 'sum.py', PYTHON_SUM)).toMatchObject({
      verdict: 'AC',
    });
    expect(second.screen).toBe('');
    first.socket.terminate();
    await second.shows('ready eve');

    const replacement = await connect(await reserve('eve'));
    await replacement.shows('ready eve');
    replacement.socket.close();
  });

  it('closes when it is idle, and when its time is up', async () => {
    const { url } = await site.startGateway({
      EPM_TERMINAL_IDLE_SECONDS: '3',
      EPM_TERMINAL_SECONDS: '6',
    });
    expect(await (await connect(await reserve('idle', url))).ended).toContain('3 s without typing');
    const busy = await connect(await reserve('busy', url));
    const typing = setInterval(() => busy.socket.send('x\r'), 200);
    expect(await busy.ended.finally(() => clearInterval(typing))).toContain('6 s, the most');
  });
});
