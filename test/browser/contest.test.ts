import { expect, it } from 'vitest';
import { timeToType } from '#libs/contests';
import { audit, button, describeInBrowser, heading, write } from '../support/browser.js';
import { eventually } from '../support/epm.js';
import { alter, beginContest, MINUTE, storeSubmission, timeIn } from '../support/plans.js';
import { PYTHON_SUM, sumProblem } from '../support/problems.js';
import { applyRejudge, previewRejudge } from '../support/rejudge.js';
import { allow, School } from '../support/school.js';
import { Visitor } from '../support/visitor.js';

const WRONG_ANSWER = { '01-001-sum.ftest': '10\n2\n' };
const PROJECTOR = { viewport: { width: 1920, height: 1080 } };

const link = (page, name) => page.getByRole('link', { name, exact: true });
const see = (page, text) => page.getByText(text).filter({ visible: true }).first().waitFor();

/** Each row as its rank, name and solves, and then the state of each cell. */
const boardOf = (page) =>
  page
    .locator('#board-rows tr')
    .evaluateAll((rows) =>
      rows.map(({ cells: [rank, name, solved, , ...cells] }) =>
        [
          ...[rank, name, solved].map((cell) => cell.textContent),
          ...cells.map(({ classList }) => classList[0]?.replace('epm-', '') ?? '-'),
        ].join(' '),
      ),
    );
const expectBoard = (page, rows) =>
  eventually(async () => expect(await boardOf(page)).toEqual(rows));

await describeInBrowser('a contest', (stage) => {
  async function addTeam(uid, tid) {
    const member = await Visitor.of(stage.site, uid);
    await member.act('/teams/create', { tid, full_name: tid, join: 'on' });
  }

  it('runs from the countdown, through a freeze, a clarification and a rejudge, to final standings', async () => {
    const { site } = stage;
    const { store } = site;
    const rules = [allow('grace', 'create-project')];
    await store.projects.writePermissions([], 'grace.perm', { rules });
    await site.addProblem(await sumProblem(WRONG_ANSWER), { project: 'pool', isPublic: false });
    await new School(store).add('pool', ['twice']);
    await store.projects.writePermissions(['pool'], 'user.perm', {
      rules: [allow('grace', 'owner')],
    });
    await addTeam('ada', 'ants');
    await addTeam('bob', 'bees');
    const typed = (minutes) => timeToType(timeIn(minutes * MINUTE), 'UTC').slice(0, 16);

    const jury = await stage.signedIn('grace', '/contests');
    await jury.getByLabel('Title').fill('Winter Cup');
    await jury.getByLabel('Short name').fill('cup');
    await jury.getByLabel('Time zone').fill('UTC');
    await jury.getByLabel('Start').fill(typed(60));
    await jury.getByLabel('End').fill(typed(180));
    await jury.getByLabel('Contestants').selectOption('teams');
    await button(jury, 'Create contest').click();
    await see(jury, 'No problem is set yet');
    await audit(jury, 'contest-empty');
    await link(jury, 'Add problems').click();
    for (const problem of ['sum', 'twice'])
      await jury.locator(`[name="add:pool/${problem}"]`).check();
    await button(jury, 'Add to the contest').click();
    await see(jury, 'Added 2 problems');
    await jury.getByLabel('Freeze').fill('30');
    await jury.getByLabel('Public scoreboard').check();
    await button(jury, 'Save').click();
    await see(jury, 'The settings are saved');
    await audit(jury, 'contest-settings');
    await link(jury, 'Contestants').click();
    await jury.locator('textarea[name=people]').fill('ants\nbees');
    await button(jury, 'Add').click();
    await see(jury, 'bees');

    // Before the start, and at it.
    const ants = await stage.signedIn('ada', '/contests/cup');
    await button(ants, 'Switch to ants').click();
    await see(ants, 'The problems appear here by themselves');
    expect(await ants.getByRole('timer').innerText()).toMatch(/^Starts in \d:\d\d:\d\d$/);
    expect(await ants.content()).not.toMatch(/twice/);
    await audit(ants, 'contest-waiting');
    const viewer = await stage.newPage();
    await viewer.goto('/scoreboard/cup');
    await expectBoard(viewer, ['1 ants 0', '1 bees 0']);
    await alter(store, 'cup', 'contest', { opens: timeIn(-60 * MINUTE) });
    await link(ants, 'twice').waitFor();
    await see(ants, 'Ends in');

    // These two are dated back, so that the freeze can come after them without a wait.
    for (const [account, problem, minutes, verdict] of [
      ['bees', 'twice', -50, 'AC'],
      ['ants', 'sum', -45, 'WA'],
    ]) {
      const result = { at: timeIn(minutes * MINUTE), source: PYTHON_SUM, verdict };
      await storeSubmission(store, { project: 'cup', problem, account }, result);
    }
    await see(ants, 'Not solved · 1 try');
    const bees = await stage.signedIn('bob', '/problems/cup/sum', { as: 'bees' });
    await expectBoard(viewer, ['1 bees 1 - first', '2 ants 0 rejected -']);

    // A question, while the jury types something else.
    await link(jury, 'Clarifications').click();
    await jury.getByLabel('Announcement').fill('Half a thought');
    await ants.goto('/contests/cup/clarifications');
    await ants.getByLabel('About').selectOption('sum');
    await ants.getByLabel('Question').fill('Is <b>-1 + 1</b> not 0?');
    await button(ants, 'Ask').click();
    await see(jury, '1 unanswered question');
    await jury.getByLabel('Answer').fill('It is. We will rejudge.');
    expect(await jury.getByLabel('Announcement').inputValue()).toBe('Half a thought');
    await audit(jury, 'contest-clarifications-jury');
    await button(jury, 'Answer to all').click();
    await see(ants, 'We will rejudge');
    await see(bees, '1 new clarification');
    await audit(bees, 'contest-problem');
    await bees.getByRole('link', { name: '1 new clarification' }).click();
    await see(bees, 'Is <b>-1 + 1</b> not 0?');
    expect(await bees.locator('#threads').innerText()).not.toMatch(/ants|ada/);
    await audit(bees, 'contest-clarifications');

    await site.addProblem(await sumProblem(), { project: 'cup', isPublic: false });
    await previewRejudge(jury, '/contests/cup', { problem: 'sum' });
    await applyRejudge(jury);
    await expectBoard(viewer, ['1 bees 1 - first', '2 ants 1 first -']);

    // The freeze.
    await alter(store, 'cup', 'contest', { closes: timeIn(29 * MINUTE) });
    await see(viewer, 'Frozen since');
    for (const [page, problem, code, verdict] of [
      [ants, 'twice', PYTHON_SUM, 'Completely Correct'],
      [bees, 'sum', 'print(0)', 'Incorrect Output'],
    ]) {
      await page.goto(`/problems/cup/${problem}`);
      await write(page, 'Python', code);
      await button(page, 'Submit').click();
      await heading(page, verdict);
    }
    expect(await bees.locator('#result').innerText()).toContain('does not say on which test');
    const frozen = (page) => expectBoard(page, ['1 bees 1 frozen first', '2 ants 1 first frozen']);
    await frozen(viewer);
    await audit(viewer, 'contest-public');
    await ants.goto('/contests/cup');
    expect(await ants.getByText('Solved in minute').count()).toBe(2);
    await audit(ants, 'contest-problems');
    await link(ants, 'Scoreboard').click();
    await frozen(ants);
    await link(jury, 'Submissions').click();
    await heading(jury, '4 submissions');
    await audit(jury, 'contest-submissions');
    await jury.getByLabel('Verdict').selectOption('WA');
    await button(jury, 'Filter').click();
    await heading(jury, '1 submission');
    await link(jury, 'Scoreboard').click();
    await expectBoard(jury, ['1 ants 2 first solved', '2 bees 1 rejected first']);
    await audit(jury, 'contest-jury');
    const projector = await jury.context().newPage();
    await projector.goto('/contests/cup/scoreboard/projector');
    await frozen(projector);
    await audit(projector, 'contest-projector');

    // The end, and the results one by one.
    await alter(store, 'cup', 'contest', { closes: timeIn(0) });
    await see(viewer, 'The contest is over');
    await link(jury, 'Reveal the results').click();
    await see(jury, 'Next: ants, problem B. 2 results to go.');
    await button(jury, 'Reveal next').click();
    for (const page of [viewer, projector]) {
      await expectBoard(page, ['1 ants 2 first solved', '2 bees 1 frozen first']);
      await see(page, 'ants solved B, and has rank 1.');
      expect(await page.locator('tr.epm-lit th').innerText()).toBe('ants');
    }
    await see(jury, 'Next: bees, problem A');
    await audit(jury, 'contest-reveal');
    await jury.keyboard.press('ArrowRight');
    for (const page of [viewer, projector, ants]) {
      await expectBoard(page, ['1 ants 2 first solved', '2 bees 1 rejected first']);
      await see(page, 'Final standings');
    }
    await see(ants, 'ants: rank 1 of 2, 2 solved');
    await audit(ants, 'contest-final');
  }, 600_000);

  it('pages, finds and projects a board of many teams', async () => {
    const { store } = stage.site;
    const problems = [...'abcdefghijk'];
    const people = Array.from({ length: 220 }, (_, index) => ({
      account: `t${index + 1}`,
      name:
        index % 7 === 3
          ? `The Technical University of Somewhere Far ${index + 1}`
          : `Team ${index + 1}`,
    }));
    await store.projects.writePermissions(['big'], 'user.perm', {
      rules: [allow('grace', 'owner')],
    });
    await beginContest(store, 'big', {
      ...{ title: 'Regional Finals', people, problems, entrants: 'teams', isPublic: true },
      ...{ opens: timeIn(-301 * MINUTE), closes: timeIn(-MINUTE), freezeMinutes: 60 },
    });
    const submit = (team, problem, minute, verdict) =>
      storeSubmission(
        store,
        { project: 'big', problem, account: `t${team}` },
        { at: timeIn((minute - 301) * MINUTE), verdict },
      );
    for (let team = 1; team <= 24; team++) {
      const tried = problems.filter((_, index) => (team * 5 + index * index) % 24 >= team);
      await Promise.all(
        tried.map((problem, index) =>
          submit(team, problem, (team * 37 + index * 53) % 295, (team + index) % 4 ? 'AC' : 'WA'),
        ),
      );
    }
    await submit(99, 'k', 290, 'WA');

    const viewer = await stage.newPage();
    await viewer.goto('/scoreboard/big');
    expect(await boardOf(viewer)).toHaveLength(200);
    await audit(viewer, 'contest-big');
    await viewer.getByLabel('Find a team').fill('team 99');
    await button(viewer, 'Find').click();
    await see(viewer, 'Page ');
    await viewer.locator('.epm-sought', { hasText: 'Team 99' }).waitFor();

    const projector = await stage.newPage(PROJECTOR);
    await projector.clock.install();
    await projector.emulateMedia({ reducedMotion: 'reduce' });
    await projector.goto('/scoreboard/big/projector');
    await eventually(async () => {
      await projector.clock.fastForward(10_000);
      expect(await projector.locator('#board-rows tr').count()).toBe(20);
    });
    const jury = await stage.signedIn('grace', '/contests/big/scoreboard/reveal');
    await jury.keyboard.press('ArrowRight');
    await see(projector, 'Team 99 did not solve K');
    await jury.keyboard.press('ArrowRight');
    await eventually(async () => expect(await boardOf(projector)).toHaveLength(200));
    await projector.locator('tr.epm-lit').waitFor();

    jury.once('dialog', (dialog) => dialog.accept());
    await button(jury, 'Reveal all').click();
    await see(jury, 'The standings are final');
    await expectBoard(projector, await boardOf(jury));
  }, 300_000);
});
