import { expect, it } from 'vitest';
import { audit, button, describeInBrowser, heading } from '../support/browser.js';
import { beginContest, beginCourse } from '../support/plans.js';
import { sumProblem } from '../support/problems.js';
import { addToRoster, importRoster } from '../support/roster.js';
import { Visitor } from '../support/visitor.js';
import { workbookOf } from '../support/workbook.js';

const HEADER = ['Student', 'SIS User ID', 'SIS Login ID', 'Section'];
const CLASS = [
  ['Lovelace, Ada', '0041', 'ada@example.edu', 'A1'],
  ['<b>Birch</b>, Bob', '0042', 'bob@example.edu', 'A1'],
  ['Cedar, Cy', '0043', 'cy@example.edu', 'B2'],
];

await describeInBrowser('a roster in a browser', (stage) => {
  async function ownedBy(account, project) {
    await stage.site.addProblem(await sumProblem(), { project, isPublic: false });
    const rules = [{ effect: 'allow', privileges: ['owner'], who: { account } }];
    await stage.site.store.projects.writePermissions([project], 'user.perm', { rules });
  }

  async function linkFrom(page) {
    await button(page, 'Make a link').click();
    return page.locator('#join-link').textContent();
  }

  it('is imported, mended, edited and joined', async () => {
    const { site } = stage;
    await ownedBy('tess', 'cs');
    const plan = await beginCourse(site.store, 'cs', { title: 'Programming 101' });
    await site.addUser('ada');
    const page = await stage.signedIn('tess', '/courses/cs/roster');
    const upload = (name, buffer) =>
      page.locator('#file').setInputFiles({ name, buffer, mimeType: 'application/octet-stream' });
    await page.getByRole('link', { name: 'Import a list' }).click();
    await page.waitForLoadState();
    await upload('list.pdf', Buffer.from('%PDF-1.7'));
    await page.getByText('list.pdf is a PDF').waitFor();
    stage.expectStatus(400);

    await page
      .getByLabel('Or paste a list')
      .fill('\nname,email\nDi,di@example.edu\nEd,ed.example.edu');
    await button(page, 'Preview').click();
    await page.getByText('Row 4').waitFor();
    expect(await page.getByLabel('Or paste a list').inputValue()).toMatch(/^\nname,email/);
    await button(page, 'Apply without 1 row').click();
    await page.getByText('Imported: 1 added').waitFor();
    await importRoster(page, 'Ada King <ada@example.edu>');

    await page.getByRole('link', { name: 'Import a list' }).click();
    await page.waitForLoadState();
    await upload('grades.xlsx', workbookOf({ Sheet1: [HEADER, ...CLASS] }));
    await page.getByText('Name: Ada King → Ada Lovelace').waitFor();
    await audit(page, 'roster-preview');
    await page.getByLabel('Drop them').check();
    await button(page, 'Apply').click();
    await page.getByText('Imported: 2 added, 1 changed, 1 dropped.').waitFor();

    await addToRoster(page, 'tara@example.edu', { role: 'Teaching assistant' });
    const link = await linkFrom(page);
    await audit(page, 'roster');
    await page.getByRole('link', { name: 'Bob <b>Birch</b>' }).click();
    await page.getByLabel('Email address').fill('cy@example.edu');
    await button(page, 'Save').click();
    await page.getByText('cy@example.edu is the address of Cy Cedar.').waitFor();
    await audit(page, 'roster-person');

    const newcomer = await stage.newPage();
    await newcomer.goto(link);
    await stage.enter(newcomer, 'flo@example.edu');
    await button(newcomer, 'Create my account').click();
    await heading(newcomer, 'Join Programming 101');
    await newcomer.getByLabel('Section').selectOption('B2');
    await audit(newcomer, 'join');
    await button(newcomer, 'Join the course').click();
    await newcomer.getByText('You have joined Programming 101.').waitFor();
    await site.store.plans.of('cs');
    expect(plan.withAccount('flo')).toMatchObject({ email: 'flo@example.edu', section: 'B2' });
    expect((await newcomer.request.get('/courses/cs/roster')).status()).toBe(404);
  }, 300_000);

  it('takes a paste that is too long for a form', async () => {
    await ownedBy('pat', 'long');
    await beginCourse(stage.site.store, 'long');
    const page = await stage.signedIn('pat', '/courses/long/roster/import');
    const rows = Array.from(
      { length: 30 },
      (_, at) => `s${at}@example.edu,${'note '.repeat(2000)}`,
    );
    await page
      .getByLabel('Or paste a list')
      .evaluate((box, text) => (box.value = text), ['Email,Notes', ...rows].join('\n'));
    await button(page, 'Preview').click();
    await page.getByText('The pasted list: 30 to add').waitFor();
  });

  it('takes a team by its link, from a member who comes as themselves', async () => {
    const { site } = stage;
    await ownedBy('judy', 'cup');
    await beginContest(site.store, 'cup', { entrants: 'teams', problems: ['sum'] });
    const jury = await stage.signedIn('judy', '/contests/cup/roster');
    const link = await linkFrom(jury);
    const member = await stage.signedIn('max', '/teams');
    await member.getByLabel('Team name').fill('owls');
    await button(member, 'Make the team').click();
    await member.waitForURL('/teams/owls');
    await member.goto(link);
    await button(member, 'Work as owls').click();
    await button(member, 'Join the contest').click();
    await member.getByText('You have joined cup.').waitFor();
    await jury.reload();
    await heading(jury, '1 team');
  });

  it('applies through one gateway what another previewed', async () => {
    const { site } = stage;
    await ownedBy('tom', 'two');
    await beginCourse(site.store, 'two');
    const teacher = await Visitor.of(site, 'tom');
    const path = '/courses/two/roster/import';
    const { html } = await teacher.act(`${path}/paste`, { text: 'ada@example.edu' });
    const [, key] = /name="key" value="(.*?)"/.exec(html);
    teacher.url = (await site.startGateway()).url;
    expect((await teacher.post(`${path}/apply`, { key })).text).toContain('Imported: 1 added');
    expect((await teacher.act(`${path}/apply`, { key })).text).toContain('preview has expired');
  });
});
