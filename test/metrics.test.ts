import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { hasCommand } from '../setup/tools.js';
import { describeIn, directoryOf, ROOT } from './support/environment.js';
import { eventually } from './support/epm.js';
import { PYTHON_SUM, sumProblem } from './support/problems.js';
import { Site } from './support/site.js';

const SCRAPE_TOKEN = 'a-token-for-scraping';
const deployed = (path) => join(ROOT, 'deploy', path);
const dashboard = JSON.parse(readFileSync(deployed('grafana/epm.json'), 'utf8'));
const queries = dashboard.panels.flatMap(({ targets }) => targets.map(({ expr }) => expr));

await describeIn('bubblewrap', 'metrics', (sandbox) => {
  let site, student;
  const scrape = async (url) => (await site.get('/metrics', SCRAPE_TOKEN, url)).text();

  beforeAll(async () => {
    site = await Site.create({ EPM_SANDBOX: sandbox, EPM_METRICS_TOKEN: SCRAPE_TOKEN });
    student = await site.addUser('ada');
    await site.addProblem(await sumProblem());
    await site.startGateway();
  });
  afterAll(() => site.close());

  it("are for the scrape token and administrators' tokens alone", async () => {
    const tokens = [undefined, 'wrong', student, await site.addUser('head', true), SCRAPE_TOKEN];
    const responses = await Promise.all(tokens.map((token) => site.get('/metrics', token)));
    expect(responses.map(({ status }) => status)).toEqual([401, 401, 404, 200, 200]);
    expect((await site.get('/api/v1/account', SCRAPE_TOKEN)).status).toBe(401);
  });

  it('follow a submission, name nobody, and hold all that the alerts and the dashboard ask for', async () => {
    const id = await site.submit(student, 'sum.py', PYTHON_SUM);
    await site.get('/made-up-by-ada');
    expect(await scrape()).toMatch(
      /^epm_queue_waiting\{class="normal"\} 1$.*^epm_worker_slots 0$/ms,
    );
    const worker = await site.startWorker({ EPM_WORKER_PORT: '0' });
    await site.result(student, id);
    await eventually(async () =>
      expect(await scrape()).toMatch(
        /^epm_queue_waiting\{class="normal"\} 0$.*^epm_worker_slots 1$/ms,
      ),
    );

    await eventually(async () =>
      expect(await scrape(worker.url)).toMatch(/^epm_worker_calibration_seconds /m),
    );
    const text = (await scrape()) + (await scrape(worker.url));
    expect(text).toContain(
      'epm_http_request_seconds_count{method="POST",route="/api/v1/projects/:project/problems/:problem/submissions",status="202"} 1',
    );
    expect(text).not.toMatch(/\bada\b/);
    const asked = `${readFileSync(deployed('prometheus/alerts.yml'), 'utf8')} ${queries.join(' ')}`;
    const names = [...new Set(asked.match(/\b(epm|process)_\w+/g))];
    expect(names.length).toBeGreaterThan(15);
    expect(names.filter((name) => !new RegExp(`^${name}[ {]`, 'm').test(text))).toEqual([]);
  });

  it('say that Redis is away, and give no depth that they do not know', async () => {
    await site.redis.stop();
    const text = await scrape();
    expect(text).toMatch(/^epm_redis_up 0$.*^epm_failed_jobs 0$/ms);
    expect(text).not.toContain('epm_queue_waiting');
  });
});

// The set-up leaves promtool out: Debian's package of it starts a Prometheus server.
it('has alert rules and dashboard queries that promtool accepts', async ({ skip }) => {
  if (!hasCommand('promtool')) skip('promtool is not installed');
  const rules = queries.map((expr, index) => ({
    record: `panel:${index}`,
    expr: expr.replaceAll('$__rate_interval', '1m'),
  }));
  const panels = await directoryOf({
    'panels.yml': JSON.stringify({ groups: [{ name: 'panels', rules }] }),
  });
  const promtool = async (...args) => (await promisify(execFile)('promtool', args)).stdout;
  expect(
    await promtool('check', 'config', '--syntax-only', deployed('prometheus/prometheus.yml')),
  ).toContain('SUCCESS');
  expect(
    await promtool('check', 'rules', deployed('prometheus/alerts.yml'), join(panels, 'panels.yml')),
  ).toContain('SUCCESS');
  expect(await promtool('test', 'rules', deployed('prometheus/alerts.test.yml'))).toContain(
    'SUCCESS',
  );
});
