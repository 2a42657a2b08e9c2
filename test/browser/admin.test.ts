import { pino } from 'pino';
import { expect, it } from 'vitest';
import { Fleet, JobQueue, PERIOD_MS } from '#libs/jobs';
import { audit, button, describeInBrowser, heading } from '../support/browser.js';
import { PYTHON_SUM, sumProblem } from '../support/problems.js';

const AILING = {
  id: 'lab-7-a1b2',
  host: 'lab-7',
  pid: 7,
  startedAt: Date.now(),
  state: 'ailing',
  fault: 'The engine says <b>no</b>.',
  slots: 8,
  cores: 8,
  load: 0.5,
  sandbox: 'docker',
  versions: { Python: '3.9' },
  differences: ['It has Python 3.9, and the site 3.11.'],
  calibrationMs: 90_000,
};

/** Another host's report, and a rush half an hour ago. */
async function addPast({ redis, store }) {
  const queue = await JobQueue.connect(redis.url, store.siteId, pino({ level: 'silent' }));
  await new Fleet(queue).report(AILING);
  for (let age = 60; age < 300; age++) {
    const rush = Math.max(0, 70 - Math.abs(age - 180));
    const wait = 3 + Math.floor(rush / 8);
    await queue.redis.hset(`${queue.prefix}:history:${Math.floor(Date.now() / PERIOD_MS) - age}`, {
      depth: rush,
      finished: 2 + Math.min(rush, 20),
      ...{ [`wait${wait}`]: 40, [`wait${wait + 1}`]: 9, [`wait${wait + 3}`]: 1 },
    });
  }
  await queue.close();
}

const region = (page, name) => page.getByRole('region', { name, exact: true });
const tab = (page, name) => page.getByRole('link', { name, exact: true }).click();

await describeInBrowser('the admin pages', (stage) => {
  async function signedIn(path) {
    if (!(await stage.site.store.users.find('root'))) await stage.site.addUser('root', true);
    const page = await stage.signedIn('root', path);
    page.on('dialog', (dialog) => dialog.accept());
    return page;
  }

  it('follow the queue live, keeping the focus, and act on it', async () => {
    const { site } = stage;
    await site.addProblem(await sumProblem());
    const token = await site.addUser('ada');
    await addPast(site);
    const page = await signedIn('/admin');
    await page.getByRole('img', { name: /^Queue depth .* 70 at most/ }).waitFor();
    await page.getByText('The engine says <b>no</b>.').waitFor();
    expect((await page.locator('header').boundingBox()).height).toBeLessThan(70);

    await button(page, 'Pause the queue').click();
    await button(page, 'Resume the queue').waitFor();
    const versions = page.getByText('Versions and process').first();
    await versions.click();
    const id = await site.submit(token, 'sum.py', PYTHON_SUM);
    await site.submit(token, 'sum.py', PYTHON_SUM);
    const cancels = region(page, 'Waiting jobs').getByRole('button', { name: /^Cancel submit/ });
    await cancels.nth(1).waitFor();
    expect(await versions.evaluate((node) => node.matches('[open] > :focus'))).toBe(true);

    await cancels.first().click();
    const link = region(page, 'Failed jobs').getByRole('link');
    expect(await link.getAttribute('href')).toBe(`/problems/course/sum?attempt=${id}`);
    await audit(page, 'admin-queue');

    const board = await page.context().newPage();
    const origins = new Set();
    board.on('request', (request) => origins.add(new URL(request.url()).origin));
    await board.goto('/admin/bull/queue/jobs?status=prioritized');
    await board.getByRole('link', { name: /compile-/ }).click();
    await board.getByText('requestId').first().waitFor();
    await board.close();
    expect([...origins]).toEqual([site.url]);

    await page.getByRole('button', { name: /^Retry submit/ }).click();
    await page.getByText('will be judged again').waitFor();
    await button(page, 'Resume the queue').click();
    await page.getByText('No job is waiting.').waitFor();
    await site.until(token, id, { verdict: 'AC' });
    const own = page.locator('.epm-worker', { hasNotText: 'lab-7' });
    await own.getByRole('button', { name: /^Drain/ }).click();
    await own.getByText('drained', { exact: true }).waitFor();
    await own.getByRole('button', { name: /^Resume/ }).click();
    await own.getByText('working', { exact: true }).waitFor();
  });

  it('manage users, blocking and the message of the day, and log it', async () => {
    await stage.site.addUser('grace');
    const page = await signedIn('/admin/users');
    await page.getByRole('searchbox').fill('GRACE@');
    await button(page, 'Search').click();
    await heading(page, '1 user');
    await button(page, 'Make administrator: grace').click();
    await button(page, 'Unmake administrator: grace').waitFor();
    await button(page, 'Block: grace').click();
    await button(page, 'Unblock: grace').waitFor();
    await heading(page, '1 user');
    await audit(page, 'admin-users');

    await tab(page, 'Blocking');
    await page.getByRole('textbox', { name: 'Rules' }).fill('- .*');
    await button(page, 'Save').click();
    await page.getByText('so you could not sign in again').waitFor();
    expect(await page.getByRole('textbox', { name: 'Rules' }).inputValue()).toBe('- .*');
    await audit(page, 'admin-blocking');

    await tab(page, 'Message');
    await page
      .getByLabel('HTML')
      .fill('<h1>Exam</h1></textarea><script>alert(1)</script><p onclick="x">At noon');
    await button(page, 'Preview').click();
    expect(await page.locator('aside.epm-prose').innerHTML()).toBe('<h2>Exam</h2><p>At noon\n</p>');
    expect(await stage.site.store.admin.read('motd.html')).toBeNull();
    await audit(page, 'admin-message');
    await button(page, 'Save').click();
    await page.getByText('is saved').waitFor();
    expect(await (await stage.site.get('/login')).text()).toContain('<h2>Exam</h2>');

    await tab(page, 'Audit log');
    await heading(page, 'Log');
    expect(await region(page, 'Log').innerText()).toMatch(
      /root edit\s+motd[^]*root info grace\s+block/,
    );
    await audit(page, 'admin-log');
  });
});
