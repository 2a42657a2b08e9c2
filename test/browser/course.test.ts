import { readFile } from 'node:fs/promises';
import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { timeToType } from '#libs/contests';
import { audit, button, describeInBrowser, heading, write } from '../support/browser.js';
import { eventually } from '../support/epm.js';
import { alter, DAY, timeIn } from '../support/plans.js';
import { PYTHON_SUM, sumProblem } from '../support/problems.js';
import { importRoster } from '../support/roster.js';

const ZONE = 'Europe/Oslo';
const ROSTER = `Student,ID,SIS User ID,SIS Login ID,Section,Quiz (101)
    Points Possible,,,,,10
"Alder, Zoë",7,0041,zoe@example.edu,A1,
"Núñez, Iker",8,0042,iker@example.edu,A1,
"O'Birch, Mae",9,0043,mae@example.edu,B2,
=1+1,10,0044,soren@example.edu,B2,`;

const typed = (ms) => timeToType(timeIn(ms), ZONE).slice(0, 16);
const link = (page, name) => page.getByRole('link', { name, exact: true });
const field = (page, label) => page.getByLabel(label, { exact: true });

async function downloaded(page, control) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return readFile(await download.path());
}

async function submit(page, code, verdict) {
  await page.goto('/courses/cs101');
  await page.locator('a[href="/problems/cs101/sum"]').click();
  await write(page, 'Python', code);
  await button(page, 'Submit').click();
  await heading(page, verdict);
}

const shows = (page, text) =>
  eventually(async () => {
    await page.goto('/courses/cs101');
    expect(await page.locator('main').innerText()).toMatch(text);
  });

await describeInBrowser('a course', (stage) => {
  it('runs from a roster to exported grades, with a late submit, an extension and an override', async () => {
    await stage.site.addProblem(await sumProblem({ 'sum.md': '# Sums' }), { project: 'bank' });
    await stage.site.addUser('grace', true);
    const grace = await stage.signedIn('grace', '/courses');
    await grace.getByLabel('Title').fill('Programming 101');
    await grace.getByLabel('Short name').fill('cs101');
    await grace.getByLabel('Time zone').fill(ZONE);
    await button(grace, 'Create course').click();
    await heading(grace, 'Get the course ready');
    await audit(grace, 'course-empty');
    await importRoster(grace, ROSTER);

    await link(grace, 'Assignments').click();
    await link(grace, 'New assignment').click();
    await field(grace, 'Title').fill('Homework 1');
    await field(grace, 'Opens').fill(typed(-7 * DAY));
    await field(grace, 'Due').fill(typed(2 * DAY));
    await field(grace, 'Closes').fill(typed(DAY));
    await grace.getByLabel('Late penalty').fill('25');
    await grace.getByLabel('Submits for each problem').fill('3');
    await button(grace, 'Create assignment').click();
    await grace.getByText('before it is due').waitFor();
    await audit(grace, 'assignment-refused');
    await field(grace, 'Closes').fill(typed(5 * DAY));
    await button(grace, 'Create assignment').click();
    await grace.getByLabel('Find a problem').fill('sum');
    await grace.getByLabel('Sums').check();
    await audit(grace, 'add-problems');
    await button(grace, 'Add to the assignment').click();
    await field(grace, 'Points').fill('10');
    await grace.keyboard.press('Enter');
    await grace.getByText('The problems are saved.').waitFor();

    const zoe = await stage.newPage();
    await zoe.goto('/');
    await stage.enter(zoe, 'zoe@example.edu');
    await button(zoe, 'Create my account').click();
    await zoe.getByRole('link', { name: 'Programming 101' }).first().waitFor();
    await submit(zoe, 'print(3)', 'Incorrect Output');
    await submit(zoe, PYTHON_SUM, 'Completely Correct');
    await shows(zoe, /1 of 3 submits left\s+10 \/ 10/);

    // The deadline passes.
    await alter(stage.site.store, 'cs101', 'homework-1', { due: timeIn(0) });
    const [iker, mae] = [await stage.signedIn('iker'), await stage.signedIn('mae')];
    for (const page of [iker, mae]) await submit(page, PYTHON_SUM, 'Completely Correct');
    await shows(iker, /1 day late: 10 less a penalty of 2\.5\s+7\.5 \/ 10/);
    await audit(iker, 'student-late');

    await grace.reload();
    await field(grace, 'Student').fill("Mae O'Birch");
    await field(grace, 'Extra days').fill('2');
    await button(grace, 'Grant extension').click();
    await grace.getByText('2 extra days, by grace').waitFor();
    await audit(grace, 'assignment');
    await shows(mae, /Your extension: 2 extra days\s+10 \/ 10/);

    await link(grace, 'Gradebook').click();
    await link(grace, '=1+1').click();
    await grace.getByText('Override the grade').click();
    await field(grace, 'Points').fill('4,5');
    await field(grace, 'Comment').fill('Shown in <b>class</b>');
    await button(grace, 'Save override').click();
    await grace.getByText(/Overridden to 4\.5 by grace on .*: Shown in <b>class<\/b>/).waitFor();

    await link(grace, 'Gradebook').click();
    await audit(grace, 'gradebook');
    expect(await grace.getByRole('region', { name: 'Tests that fail most' }).innerText()).toMatch(
      /01-000-sum Sums\s+1 of 3\s+0/,
    );
    const csv = await downloaded(grace, link(grace, 'Export CSV'));
    expect(parse(csv, { bom: true })).toEqual([
      ['Student', 'ID', 'SIS User ID', 'SIS Login ID', 'Section', 'Homework 1', 'Final Points'],
      ['Points Possible', '', '', '', '', '10', '(read only)'],
      ["'=1+1", '10', '0044', 'soren@example.edu', 'B2', '4.5', '4.5'],
      ['Núñez, Iker', '8', '0042', 'iker@example.edu', 'A1', '7.5', '7.5'],
      ["O'Birch, Mae", '9', '0043', 'mae@example.edu', 'B2', '10', '10'],
      ['Alder, Zoë', '7', '0041', 'zoe@example.edu', 'A1', '10', '10'],
    ]);
    await grace.getByLabel('Format').selectOption('semicolon');
    expect(String(await downloaded(grace, button(grace, 'Download grades')))).toContain(
      '\r\nNúñez, Iker;8;0042;iker@example.edu;A1;7,5;7,5\r\n',
    );
    const zip = unzipSync(await downloaded(grace, link(grace, 'Every submission')));
    expect(Object.keys(zip)).toHaveLength(5);
    expect(strFromU8(zip['homework-1/sum/Zoë-Alder_zoe/01-WA/sum.py'])).toContain('print(3)');

    await grace.getByLabel('Name, address or ID').fill('0041');
    await button(grace, 'Show').click();
    await grace.getByText('1 student', { exact: true }).waitFor();
    await link(grace, 'Homework 1').click();
    await heading(grace, 'Grades for Homework 1');
    await link(grace, 'Zoë Alder').click();
    await grace.getByText('Override the grade').click();
    await audit(grace, 'student');
    await grace.locator('a[href*="?attempt="]').first().click();
    await heading(grace, 'Incorrect Output');

    await grace.goto('/courses/cs101');
    await grace.getByText('3 of 4 submitted').waitFor();
    await audit(grace, 'course');
    await link(grace, 'Settings').click();
    await audit(grace, 'course-settings');
    await grace.getByLabel('Type cs101').fill('cs101');
    await button(grace, 'Remove').click();
    await grace.getByText('cs101 is no longer a course.').waitFor();
  }, 600_000);
});
