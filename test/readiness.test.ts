import { expect, it, onTestFinished } from 'vitest';
import { hasTex, startProvenPool, typeset } from '#libs/judge';
import { chooseProvider } from '#libs/sandbox';
import { engineProxy } from './support/engine-proxy.js';
import { describeIn } from './support/environment.js';
import { epm, eventually, launch } from './support/epm.js';
import { Site } from './support/site.js';

const ONE_SLOT = { slots: 1, jobsPerSandbox: 100, onWarning() {} };

await describeIn('bubblewrap', 'a sandbox that lacks something', (choice) => {
  const without = (hidden) => chooseProvider({ choice, env: process.env, hidden, report() {} });

  it('is not trusted where it starts but cannot compile', async () => {
    await expect(startProvenPool(await without(['/usr/lib/gcc']), ONE_SLOT)).rejects.toThrow(
      /starts, but cannot compile and run a C program: .*Run "epm setup"/s,
    );
  });

  it('says that TeX is yet to come, and has it once it is there', async () => {
    const hidden = ['/var/lib/texmf/web2c'];
    const pool = await startProvenPool(await without(hidden), ONE_SLOT);
    onTestFinished(() => pool.close());
    const document = { main: 'a.tex', files: [{ name: 'a.tex', content: Buffer.from('') }] };
    expect(await pool.use((sandbox) => typeset(sandbox, document).catch(String))).toContain(
      'TeX is not installed yet',
    );
    expect(await pool.use(hasTex)).toBe(false);
    hidden.pop();
    expect(await pool.use(hasTex)).toBe(true);
  });
});

await describeIn('docker', 'a worker that starts before its engine', () => {
  async function startWorker(env) {
    const site = await Site.create();
    const worker = launch(['worker', '--slots', '1'], { env: { ...site.env, ...env } });
    onTestFinished(() => worker.stop().then(() => site.close()));
    await eventually(() => expect(worker.stderr).toMatch(/Waiting up to \d+ s for the Docker/));
    return worker;
  }

  it('waits for an engine that is not there yet', async () => {
    const engine = await engineProxy();
    engine.cut();
    const worker = await startWorker({ EPM_SANDBOX: 'docker', DOCKER_HOST: engine.address });
    await engine.restore();
    expect(await worker.logged('worker ready')).toMatchObject({ sandbox: 'docker' });
  });

  it('waits for one that is silent, rather than take the weaker sandbox', async () => {
    let open;
    const engine = await engineProxy({ opened: new Promise((resolve) => (open = resolve)) });
    const env = { DOCKER_HOST: engine.address };
    const [worker, doctor] = await Promise.all([
      startWorker(env),
      epm(['doctor', '--sandbox', 'docker'], { env }),
    ]);
    expect(doctor.stdout).toMatch(/FAIL +Sandbox .*starting or stuck.*restart its service/);
    open();
    expect(await worker.logged('worker ready')).toMatchObject({ sandbox: 'docker' });
  });

  it('gives up in the end, with the remedy', async () => {
    const env = { DOCKER_HOST: 'unix:///no/such/socket', EPM_ENGINE_WAIT_SECONDS: '1' };
    const worker = await startWorker({ ...env, EPM_SANDBOX: 'docker' });
    expect(await worker.ended).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/No Docker engine answers at .*Start one/),
    });
  });
});
