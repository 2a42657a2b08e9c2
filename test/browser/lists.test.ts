import { beforeAll, expect, it } from 'vitest';
import { Actions, Lists } from '#libs/projects';
import { audit, button, describeInBrowser } from '../support/browser.js';
import { PYTHON_SUM } from '../support/problems.js';
import { actorOf, allow, deny, School } from '../support/school.js';

await describeInBrowser('lists and logs', (stage) => {
  let lists, token;

  beforeAll(async () => {
    const { store, data } = stage.site;
    const school = new School(store, data);
    await school.add('course', ['sum', 'maze', 'primes', 'exam']);
    await school.rule('course', allow('tess', 'owner'), allow('*', 'show', 'view', 'submit'));
    await school.rule('course/exam', deny('*', 'show', 'view', 'submit'));
    token = await stage.site.addUser('sam');
    lists = new Lists(store);
  });

  const stored = async (account, ref) =>
    (await lists.open(actorOf(account), ref)).entries.map(({ problem }) => problem).join(' ');
  const saved = (account, ref, order) =>
    expect.poll(() => stored(account, ref), { timeout: 10_000 }).toBe(order);
  const centreOf = async (locator) => {
    const { x, y, width, height } = await locator.boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  };

  it('a teacher orders and publishes a list, and a student without scripts uses it', async () => {
    const page = await stage.signedIn('tess', '/lists', { hasTouch: true });
    await page.getByLabel('Name of a new list').fill('week-1');
    await button(page, 'Create').click();
    await page.getByLabel('Find a problem').fill('MAZ');
    await page.getByLabel('primes').waitFor({ state: 'hidden' });
    await page.getByLabel('Find a problem').fill('');
    for (const name of ['sum', 'maze', 'primes', 'exam']) await page.getByLabel(name).check();
    await button(page, 'Add to the list').click();

    await button(page, 'Reorder sum').press('Home');
    await page.keyboard.press('ArrowDown');
    expect(await page.locator('#announcer').textContent()).toBe('sum is now 2 of 4.');
    await saved('tess', 'week-1', 'exam sum maze primes');

    const from = await centreOf(button(page, 'Reorder exam'));
    const to = await centreOf(button(page, 'Reorder primes'));
    await page.mouse.move(from.x, from.y);
    await page.mouse.down();
    await page.mouse.move(to.x, to.y + 15, { steps: 10 });
    await page.locator('#arranged > .sortable-ghost:nth-child(4)').waitFor();
    await page.mouse.up();
    await saved('tess', 'week-1', 'sum maze primes exam');

    const devtools = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) =>
      devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
    const start = await centreOf(button(page, 'Reorder primes'));
    const end = await centreOf(button(page, 'Reorder maze'));
    await touch('touchStart', start);
    for (const y of [start.y - 20, end.y, end.y - 15]) await touch('touchMove', { x: start.x, y });
    await page.locator('#arranged > .sortable-ghost:nth-child(2)').waitFor();
    await touch('touchEnd');
    await saved('tess', 'week-1', 'sum primes maze exam');

    // A form that is sent while a move is being saved waits for it.
    const held = {};
    const release = new Promise((resolve) => (held.resolve = resolve));
    await page.route('**/arrange', (route) => release.then(() => route.continue()), { times: 1 });
    await button(page, 'Move maze up').click();
    await page.getByLabel('Text of the description').fill('Start with **sum**. <b>x</b>');
    await button(page, 'Save the description').click();
    held.resolve();
    await page.getByText('The description is saved.').waitFor();
    expect(await page.locator('.epm-prose').innerText()).toBe('Start with sum. <b>x</b>');
    expect(await stored('tess', 'week-1')).toBe('sum maze primes exam');
    await audit(page, 'list');
    await button(page, 'Publish').click();
    await page.waitForURL('/lists/week-1@course');

    await page.goto('/lists/week-1');
    await lists.remove(actorOf('tess'), 'week-1', 'exam@course');
    await button(page, 'Move sum down').click();
    await page.getByRole('alert').getByText('The list has changed').waitFor();
    stage.expectStatus(409);
    expect(await stored('tess', 'week-1')).toBe('sum maze primes');

    await page.goto('/favorites');
    await button(page, 'Add week-1@course to your favourites').click();
    const savedMove = page.waitForResponse('/favorites/arrange');
    await button(page, 'Reorder week-1@course').click();
    await page.keyboard.press('End');
    await savedMove;
    await audit(page, 'favorites');
    await page.goto('/');
    expect(await page.locator('main h2').allTextContents()).toEqual([
      'week-1',
      'week-1 in course',
      'course',
    ]);
    await audit(page, 'home-favorites');
    await page.goto('/lists');
    await audit(page, 'lists');
    await page.goto('/lists/week-1@course');
    await page.getByRole('link', { name: 'Pull…' }).click();
    await page.waitForURL('/pull?list=week-1@course');
    expect(await page.locator('main').innerText()).toContain('primes');

    const student = await stage.signedIn('sam', '/lists', { javaScriptEnabled: false });
    await student.getByRole('link', { name: 'week-1' }).click();
    await button(student, 'Add to favourites').click();
    expect(await student.content()).not.toContain('exam');
    await button(student, 'Copy').click();
    await button(student, 'Move primes up').click();
    await student.getByText('Moved primes@course up.').waitFor();
    await button(student, 'Remove sum').click();
    await saved('sam', 'week-1', 'primes maze');
    await student.goto('/');
    const first = student.getByRole('region').first();
    expect(await first.getByRole('link').allTextContents()).toEqual([
      'week-1',
      'sum',
      'maze',
      'primes',
    ]);
  });

  it("a teacher goes from a project's log to a student's submission", async () => {
    await stage.site.judge(token, 'sum.py', PYTHON_SUM);
    const actions = new Actions(stage.site.store);
    const scores = [
      'Incorrect Output',
      'Completely Correct',
      'Compile Error',
      'Incorrect Output',
      'CPU Time Limit (1.000 sec) Exceeded',
    ];
    for (let index = 0; index < 55; index++) {
      const data = ['-', '0.250', ...scores[index % 5].split(' ')];
      await actions.record({
        account: `kim${index % 7}`,
        type: 'submit',
        project: 'course',
        name: 'sum',
        data,
      });
    }
    const page = await stage.signedIn('tess', '/view');
    await page.getByRole('link', { name: 'course', exact: true }).click();
    await page.getByRole('link', { name: 'Older' }).click();
    await page.getByRole('link', { name: 'Newest' }).waitFor();
    await audit(page, 'view-project');
    await page.getByRole('searchbox', { name: 'Filter' }).fill('sam&AC kim0&TLE');
    await button(page, 'Filter').click();
    await page.getByRole('link', { name: 'Submissions of sam to sum' }).click();
    const statistics = page.getByRole('region', { name: 'Statistics' });
    expect(await statistics.locator('dd').allTextContents()).toEqual([
      '56',
      '8',
      '8',
      expect.stringMatching(/^0\.\d{3} s$/),
    ]);
    await page.goto(`${page.url()}&filter=sam kim0`);
    await audit(page, 'view-problem');
    await page.getByRole('region', { name: 'Submissions of sam' }).getByRole('link').click();
    await page.waitForURL(/\/problems\/course\/sum\?attempt=/);
    await page.getByText('Completely Correct').first().waitFor();

    const student = await stage.signedIn('sam', '/view/projects/course');
    expect(await student.locator('main').innerText()).not.toMatch(/kim|exam/);
    await student.goto('/view');
    await audit(student, 'view-account');
  });
});
