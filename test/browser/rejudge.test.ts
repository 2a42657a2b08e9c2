import { expect, it } from 'vitest';
import { audit, button, describeInBrowser, heading } from '../support/browser.js';
import { beginContest, beginCourse, sittingWith } from '../support/plans.js';
import { PYTHON_SUM, sumProblem } from '../support/problems.js';
import { applyRejudge, previewRejudge, previewRows } from '../support/rejudge.js';
import { allow } from '../support/school.js';

const WRONG_ANSWER = { '01-001-sum.ftest': '10\n2\n' };
const AS_WRONG = PYTHON_SUM.replace('map(int,', 'map(lambda n: abs(int(n)),');

await describeInBrowser('rejudging', (stage) => {
  const tokens = {};

  /** Ada is right and Bob wrong, but a test's wrong answer has it the other way round. */
  async function misjudge(project, begin) {
    const { site } = stage;
    for (const uid of ['ada', 'bob']) tokens[uid] ??= await site.addUser(uid);
    await site.addProblem(await sumProblem(WRONG_ANSWER), { project, isPublic: false });
    const rules = [allow('grace', 'owner')];
    await site.store.projects.writePermissions([project], 'user.perm', { rules });
    await begin([
      { account: 'ada', name: 'Ada Lovelace' },
      { account: 'bob', name: 'Bob <b>Kahn</b>' },
    ]);
    const ada = await site.judge(tokens.ada, 'sum.py', PYTHON_SUM, { project });
    const bob = await site.judge(tokens.bob, 'sum.py', AS_WRONG, { project });
    expect([ada.verdict, bob.verdict]).toEqual(['WA', 'AC']);
    await site.addProblem(await sumProblem(), { project, isPublic: false });
    return { ada, bob };
  }

  it('shows a teacher the grades that a mended test changes, and keeps the earlier results', async () => {
    const { site } = stage;
    const sittings = [sittingWith('week1', ['sum'], { title: 'Week 1' })];
    const { ada } = await misjudge('course', (people) =>
      beginCourse(site.store, 'course', { people, sittings }),
    );
    const page = await stage.signedIn('grace', '/courses/course/rejudge');
    await page.getByLabel('Or one submission').fill('nonsense');
    await button(page, 'Preview').click();
    await page.getByText('course has no submission "nonsense"').waitFor();
    expect(await page.getByLabel('Or one submission').inputValue()).toBe('nonsense');
    await audit(page, 'rejudge-empty');

    stage.worker.child.kill('SIGSTOP');
    await button(page, 'Preview the rejudge').click();
    await page.getByText('Judged 0 of 2 submissions').waitFor();
    await audit(page, 'rejudge-judging');
    stage.worker.child.kill('SIGCONT');
    await button(page, 'Apply').waitFor({ timeout: 120_000 });
    expect(await previewRows(page, 'Grades')).toEqual([
      'Ada Lovelace sum 0 of 100 100 of 100',
      'Bob <b>Kahn</b> sum 100 of 100 0 of 100',
    ]);
    expect((await site.view(tokens.ada, ada.id)).verdict).toBe('WA');
    await audit(page, 'rejudge-preview');

    await page.goto(`/courses/course/rejudge?submission=${ada.id}`);
    await button(page, 'Preview the rejudge').click();
    await page.getByText('Nothing was started. Rejudge 1 is open').waitFor();
    await applyRejudge(page);
    expect((await site.view(tokens.ada, ada.id)).verdict).toBe('AC');
    expect((await previewRows(page, 'Verdicts'))[0]).toMatch(
      /^Ada Lovelace .* Incorrect Output Version 1, at 01-001-sum Correct Version 2$/,
    );

    await page.goto(`/courses/course/rejudge?submission=${ada.id}`);
    await heading(page, 'Rejudge a submission');
    const results = page
      .getByRole('region', { name: 'Rejudge a submission' })
      .getByRole('listitem');
    expect(await results.allInnerTexts()).toEqual([
      expect.stringContaining('Incorrect Output'),
      expect.stringMatching(/Correct.*Counts.*Rejudge 1/s),
    ]);
    await audit(page, 'rejudge-submission');
  });

  it('shows a jury the ranks that would change, and changes none on a discard', async () => {
    const { site } = stage;
    const { bob } = await misjudge('final', (people) =>
      beginContest(site.store, 'final', { people, problems: ['sum'] }),
    );
    const page = await stage.signedIn('grace');
    await previewRejudge(page, '/contests/final', { problem: 'sum' });
    expect(await previewRows(page, 'Ranks')).toEqual([
      expect.stringMatching(/^Ada Lovelace Rank 2 0 solved, 0 min Rank 1 up 1 1 solved/),
      expect.stringMatching(/^Bob <b>Kahn<\/b> Rank 1 1 solved, .* Rank 2 down 1 0 solved/),
    ]);
    await audit(page, 'rejudge-ranks');
    await button(page, 'Discard').click();
    await page.getByText('Every result stayed as it was.').waitFor();
    expect((await site.view(tokens.bob, bob.id)).verdict).toBe('AC');
  });
});
