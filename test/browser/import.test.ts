import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { audit, describeInBrowser } from '../support/browser.js';
import { directoryOf } from '../support/environment.js';
import { sumProblem } from '../support/problems.js';

const PACKAGE = {
  'problem.yaml': 'name: <b>Add</b>\ncolour: red\n',
  '.timelimit': '1\n',
  '.gitignore': '',
  'statement/problem.en.md': 'Add them.\n',
  'data/secret/1.in': '1 2\n',
  'data/secret/1.ans': '3\n',
};

await describeInBrowser('importing in a browser', (stage) => {
  it('takes an archive or a folder from a teacher, and nothing from a student', async () => {
    const { site } = stage;
    await site.addProblem(await sumProblem());
    await site.store.projects.writePermissions(['course'], 'user.perm', {
      rules: [{ effect: 'allow', privileges: ['push-new'], who: { account: 'tess' } }],
    });
    const page = await stage.signedIn('tess', '/import/course');
    const send = (name, buffer) =>
      page
        .locator('#file')
        .setInputFiles({ name, buffer: Buffer.from(buffer), mimeType: 'application/zip' });
    await send('notes.zip', 'text');
    await page.getByText('zip or tar.gz archive').waitFor();
    stage.expectStatus(400);

    const files = Object.fromEntries(
      Object.entries(PACKAGE).map(([path, text]) => [path, Buffer.from(text)]),
    );
    await page.getByLabel('Open the problems to everyone').check();
    await send(
      'set.zip',
      zipSync({ add: files, sum: files, talk: { 'slides.txt': Buffer.from('x') } }),
    );
    await page.getByText('Imported 1 problem into course, and refused 1.').waitFor();
    await page.getByText('You may not replace sum').waitFor();
    expect(await page.getByRole('link', { name: '<b>Add</b>' }).getAttribute('href')).toBe(
      '/problems/course/add',
    );
    await audit(page, 'import');

    await page.locator('#folder').setInputFiles(await directoryOf(PACKAGE, 'add'));
    await page.getByText('unchanged').waitFor();

    const student = await stage.signedIn('sam');
    const statuses = ({ request }) =>
      Promise.all(
        [
          '/problems/course/add',
          '/import/course',
          '/export/course/add',
          '/export/course',
          '/export/course/sum',
          '/export/none',
        ].map(async (path) => (await request.get(path)).status()),
      );
    expect(await statuses(student)).toEqual([200, 403, 403, 403, 403, 404]);
    expect(await statuses(page)).toEqual([200, 200, 200, 200, 403, 404]);
  });
});
