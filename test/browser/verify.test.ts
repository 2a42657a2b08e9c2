import { expect, it } from 'vitest';
import { audit, button, describeInBrowser, heading } from '../support/browser.js';
import { cSum, sumProblem } from '../support/problems.js';
import { Visitor } from '../support/visitor.js';

const PATH = '/verify/course/sum';
const KEY = { project: 'course', problem: 'sum' };
const FILES = {
  'sum.optn': '{"stime": "0.3"}',
  '+sources+/sum.c': `#include <time.h>\n${cSum({ first: 'while (clock() < 60000);' })}`,
  '+sources+/sum.kt': 'fun main() {}',
  '+sources+/cpu-sum.c': cSum({ each: 'while (a == 5);' }),
  '+sources+/correct-<b>&-sum.c': cSum({ each: 'if (a > 9) a++;' }),
};

await describeInBrowser('the Verify page', (stage) => {
  it("shows an author how the problem's solutions fare, and nobody else", async () => {
    const { site, worker } = stage;
    await site.addProblem(await sumProblem(FILES));
    const rules = [{ effect: 'allow', privileges: ['pull-all'], who: { account: 'ada' } }];
    await site.store.projects.writePermissions(['course'], 'user.perm', { rules });
    const page = await stage.signedIn('ada', PATH);
    await heading(page, 'Not verified yet');

    worker.child.kill('SIGSTOP');
    await button(page, 'Verify').click();
    await heading(page, 'Judged 0 of 3 solutions');
    expect(await button(page, 'Verify').isDisabled()).toBe(true);
    worker.child.kill('SIGCONT');
    await heading(page, '1 of 3 solutions is not as expected');
    await page.getByText('It gets WA on 01-000-sum.').waitFor();
    await page.getByText('EPM does not judge Kotlin.').waitFor();
    await page.getByRole('img', { name: 'Over the limit of 0.30 s' }).waitFor();
    expect(await button(page, 'Verify').isEnabled()).toBe(true);
    await audit(page, 'verify');

    await page.getByRole('link', { name: 'correct-<b>&-sum.c' }).click();
    await heading(page, 'Incorrect Output');
    expect(await page.locator('main').innerText()).toContain('70001 70002');
    await audit(page, 'verify-solution');

    const student = await Visitor.of(site, 'bob');
    await student.open('/problems/course/sum');
    expect((await student.post(`${PATH}/start`, { $CONTINUE: student.formKey })).status).toBe(404);
    for (const path of [PATH, `${PATH}/events`, `${PATH}?solution=%2Bsources%2B/sum.c`])
      expect((await student.open(path)).status, path).toBe(404);
  });

  it('starts once while it is busy, keeps only the latest, and forgets a removed problem', async () => {
    const { site, worker } = stage;
    const { verifications, problems } = site.store;
    const mended = await sumProblem({ '+sources+/sum.c': cSum() });
    await site.addProblem(mended);
    const ada = await Visitor.of(site, 'ada');
    expect((await ada.open(PATH)).text).toContain('The problem has changed since');

    worker.child.kill('SIGSTOP');
    await ada.post(`${PATH}/start`);
    await ada.post(`${PATH}/start`);
    worker.child.kill('SIGCONT');
    expect(await verifications.latest(KEY)).toMatchObject({ number: 2, version: 2 });
    expect((await ada.open(`${PATH}/events`)).text).toContain('The solution is as expected');
    expect(await verifications.solutionIds(KEY)).toHaveLength(1);

    await problems.remove(KEY);
    await site.addProblem(mended);
    expect((await ada.open(PATH)).text).toContain('Not verified yet');
  });
});
