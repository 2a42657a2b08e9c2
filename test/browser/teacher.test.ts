import { setTimeout as sleep } from 'node:timers/promises';
import { DateTime } from 'luxon';
import { expect, it } from 'vitest';
import { Tokens } from '#libs/accounts';
import { audit, button, describeInBrowser, heading, write } from '../support/browser.js';
import { PYTHON_SUM } from '../support/problems.js';
import { SUM_FILES } from '../support/staff.js';

/** Far from the site's own, so that a time read in the wrong zone would show. */
const ZONE = 'Pacific/Auckland';

await describeInBrowser('a teacher', (stage) => {
  const link = (page, name) => page.getByRole('link', { name, exact: true });
  const section = (page, name) =>
    page.getByRole('navigation', { name: 'Site' }).getByRole('link', { name }).click();

  /** Every way to the problem, with the status that each gives. */
  async function statuses(page, uid, attempt) {
    const { site } = stage;
    const token = await new Tokens(site.store).issue(uid);
    const problem = '/problems/algebra/sum';
    const pages = [
      ...['', '/files/00-000-sum.in', '/files/00-000-sum.ftest'].map((rest) => problem + rest),
      ...['source', 'rout', 'events'].map((part) => `${problem}/attempts/${attempt}/${part}`),
      ...['', '/runs', '/project', '/file/sum.md', '/download/00-000-sum.in'].map(
        (rest) => `/work/sum@algebra${rest}`,
      ),
      ...['/manage', '/export', '/view/projects'].flatMap((start) => [
        `${start}/algebra`,
        `${start}/algebra/sum`,
      ]),
      ...['/projects/algebra', '/import/algebra', '/verify/algebra/sum'],
    ];
    const found = {};
    for (const path of pages) found[path] = (await page.request.get(path)).status();
    for (const path of [
      `/api/v1/submissions/${attempt}`,
      `/git/${uid}/sum@algebra.git/info/refs?service=git-upload-pack`,
    ])
      found[path] = (await site.get(path, token)).status;
    found.submit = (await site.post(token, 'sum.py', PYTHON_SUM, { project: 'algebra' })).status;
    expect(await (await site.get('/api/v1/problems', token)).json()).toEqual([]);
    return Object.entries(found).filter(([, status]) => status !== 404);
  }

  it('pushes a problem and opens it to a group from a set time, and to nobody else', async () => {
    const { site } = stage;
    await site.addUser('grace');
    const rules = [{ effect: 'allow', privileges: ['create-project'], who: { account: 'grace' } }];
    await site.store.projects.writePermissions([], 'user.perm', { rules });
    const teacher = await stage.signedIn('grace', '/work', { timezoneId: ZONE });
    const [student, outsider] = [await stage.signedIn('ada'), await stage.signedIn('eve')];

    await teacher.getByLabel('Problem name').fill('sum');
    await button(teacher, 'Create').click();
    await heading(teacher, 'Add files');
    await teacher.waitForLoadState();
    await teacher.locator('#file').setInputFiles(
      Object.entries(SUM_FILES).map(([name, text]) => ({
        name,
        mimeType: 'text/plain',
        buffer: Buffer.from(text),
      })),
    );
    await teacher.locator('.epm-chip[href$="/01-000-sum.ftest"]').waitFor();

    await section(teacher, 'Projects');
    await teacher.getByLabel('Project name').fill('algebra');
    await audit(teacher, 'projects');
    await button(teacher, 'Create').click();
    await teacher.getByRole('checkbox', { name: 'sum' }).check();
    await button(teacher, 'Preview a push').click();
    await teacher.getByText('A new problem of algebra, with 2 tests').waitFor();
    await audit(teacher, 'push');
    await button(teacher, 'Push 1 problem').click();

    await teacher.getByLabel("New group's name").fill('class');
    await teacher.getByLabel('Members').fill('ada@example.edu');
    await button(teacher, 'Add the group').click();
    await teacher.getByText('1 member: ada').waitFor();
    const local = (duration) =>
      DateTime.now()
        .setZone(ZONE)
        .plus(duration)
        .toFormat("yyyy-MM-dd'T'HH:mm:ss")
        .replace(/:00$/, '');
    const inAnHour = local({ hours: 1 }).slice(0, 16);
    await teacher.getByLabel('Name', { exact: true }).fill('class');
    await teacher.getByLabel('From (optional)').fill(inAnHour);
    await button(teacher, 'Add the rule').click();
    await teacher.getByText('The rule is saved').waitFor();
    await teacher.getByLabel('Account or address').fill('ada');
    await teacher.getByLabel('At (optional)').fill(inAnHour);
    await button(teacher, 'Check').click();
    await teacher
      .getByRole('row', { name: /^submit Yes Rule 1 of the problem's user.perm/ })
      .waitFor();
    await audit(teacher, 'manage-problem');

    const gracesToken = await new Tokens(site.store).issue('grace');
    const { id } = await site.judge(gracesToken, 'sum.py', PYTHON_SUM, { project: 'algebra' });
    expect(await statuses(student, 'ada', id)).toEqual([]);

    await link(teacher, 'Edit rule 1 of user.perm').click();
    await heading(teacher, 'Edit rule 1');
    await teacher.waitForLoadState();
    const from = teacher.getByLabel('From (optional)');
    expect(await from.inputValue()).toBe(inAnHour);
    await from.evaluate((field) => (field.step = '1'));
    await from.fill(local({ seconds: 2 }));
    await button(teacher, 'Save the rule').click();
    await teacher.getByText('The rule is saved').waitFor();
    await sleep(2000);

    await student.reload();
    await link(student, 'Sums').click();
    await write(student, 'Python', PYTHON_SUM);
    await button(student, 'Submit').click();
    await heading(student, 'Completely Correct');
    const [{ id: adas }] = await site.store.submissions.list({
      project: 'algebra',
      problem: 'sum',
      account: 'ada',
    });
    expect(await statuses(outsider, 'eve', adas)).toEqual([]);

    await student.goto('/projects/algebra');
    await student.getByRole('checkbox', { name: 'Pull sum' }).check();
    await button(student, 'Pull the ticked problems').click();
    await student.getByText('You have its latest version already').waitFor();
    await audit(student, 'pull');
    for (const [path, name] of [
      ['/projects/algebra', 'project'],
      ['/manage/algebra', 'manage-project'],
      ['/work/sum@algebra/project', 'work-project'],
    ]) {
      await teacher.goto(path);
      await audit(teacher, name);
    }
  });
});
