import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import {
  audit,
  button,
  describeInBrowser,
  editorText,
  heading,
  write,
} from '../support/browser.js';
import { eventually } from '../support/epm.js';
import { PYTHON_SUM, sumProblem } from '../support/problems.js';

const SUM = '/problems/course/sum';

await describeInBrowser('accounts in a browser', (stage) => {
  const addSum = async () => stage.site.addProblem(await sumProblem());
  async function fillIn(page, label, text, buttonName, notice) {
    await page.getByLabel(label).fill(text);
    await button(page, buttonName).click();
    await page.getByText(notice).waitFor();
  }

  it('makes an administrator of whoever opens the printed link, once', async () => {
    const { site, gateway } = stage;
    await writeFile(
      join(site.data, 'admin', 'motd.html'),
      '<h1>Exam week</h1><p onclick="x()">Rooms are on <a href="javascript:x()">this page</a>.</p><script>x()</script><img src=x><form><input></form>',
    );
    const early = await stage.signedIn('early');
    await early.getByText('When a teacher or a contest opens problems').waitFor();
    expect(await early.getByLabel('Message of the day').innerHTML()).toBe(
      '<h2>Exam week</h2><p>Rooms are on <a>this page</a>.</p>',
    );
    await audit(early, 'home-empty');
    expect((await site.store.users.find('early')).admin).toBe(false);

    const link = /http:\S+setup\S+/.exec(gateway.stdout)[0];
    const page = await stage.newPage();
    await page.goto(link);
    await stage.enter(page, 'head@example.edu');
    await button(page, 'Create my account').click();
    await heading(page, 'Become the administrator');
    await audit(page, 'setup');
    await button(page, 'Make me the administrator').click();
    await page.getByText('Create a project').waitFor();
    expect((await site.store.users.find('head')).admin).toBe(true);

    await early.goto(link);
    await early.getByText('has been used').waitFor();
    stage.expectStatus(404);
    await audit(early, 'not-found');
    expect((await site.startGateway()).stdout).not.toContain('setup');
    expect(gateway.stderr).not.toContain(link.split('=')[1]);
  });

  it('orphans the older of two tabs, which keeps its text and can go on', async () => {
    await addSum();
    const first = await stage.signedIn('tabby', '/user');
    await first.getByLabel('Full name').fill('Tabitha <b>');
    const second = await first.context().newPage();
    await second.goto('/teams');
    await button(first, 'Save profile').click();
    await heading(first, 'This tab is out of date');
    stage.expectStatus(409);
    await first.getByText('Tabitha <b>').waitFor();
    await audit(first, 'orphan');
    expect((await stage.site.store.users.find('tabby')).full_name).toBe('');
    await button(first, 'Continue here').click();
    await first.getByText('Your profile is saved').waitFor();
    expect(await first.getByLabel('Full name').inputValue()).toBe('Tabitha <b>');

    await first.goto(SUM);
    await second.goto(SUM);
    await write(first, 'Python', PYTHON_SUM);
    await eventually(async () => expect(await editorText(second)).toBe(PYTHON_SUM));
    await button(first, 'Submit').click();
    await first.getByText('opened again in another tab').waitFor();
    stage.expectStatus(409);
    await audit(first, 'orphan-problem');
    await button(first, 'Continue here').click();
    await heading(first, 'Completely Correct');
    await button(second, 'Run samples').click();
    await second.getByText('opened again in another tab').waitFor();
    stage.expectStatus(409);
  });

  it('ends the older of two logins, which may take the session back', async () => {
    await addSum();
    const older = await stage.signedIn('twice', SUM);
    await write(older, 'Python', PYTHON_SUM);
    const newer = await stage.signedIn('twice');
    await button(older, 'Submit').click();
    await older.getByText('signed in from another browser').waitFor();
    await button(older, 'Continue here').click();
    await heading(older, 'Completely Correct');

    await newer.goto('/teams');
    await heading(newer, 'You signed in somewhere else');
    await audit(newer, 'superseded');
    await button(newer, 'Continue here').click();
    await heading(newer, 'Your teams');
    await older.reload();
    await button(older, 'Sign out').click();
    await older.getByText('You are signed out').waitFor();
    expect(
      await older.evaluate(() => Object.keys(localStorage).filter((key) => key.includes('draft'))),
    ).toEqual([]);
    stage.expectStatus(401);
  });

  it("lets one of a team's members write, and another take over", async () => {
    await addSum();
    const ann = await stage.signedIn('ann', '/teams');
    await audit(ann, 'teams-empty');
    await fillIn(ann, 'Team name', 'owls', 'Make the team', 'The team is made');
    await fillIn(
      ann,
      'User name or email address',
      'Ben@example.edu',
      'Add member',
      'The member is added',
    );
    await audit(ann, 'team');
    await button(ann, 'Work as owls').click();
    await ann.getByText('You are working for the team owls').waitFor();
    await ann.goto(SUM);
    await write(ann, 'Python', 'print(0)');
    await button(ann, 'Submit').click();
    await heading(ann, 'Incorrect Output');

    const ben = await stage.newPage();
    await ben.goto(SUM);
    await stage.enter(ben, 'Owls:ben@example.edu');
    await button(ben, 'Create my account').click();
    await ben.getByText('ann is working for the team owls').waitFor();
    await ben.locator('#history').getByText('by ann').waitFor();
    expect([await editorText(ben), await button(ben, 'Submit').count()]).toEqual(['print(0)', 0]);
    await audit(ben, 'read-only');

    await button(ben, 'Take over').click();
    await ben.getByText('You have taken over').waitFor();
    await write(ben, 'Python', PYTHON_SUM);
    await button(ben, 'Submit').click();
    await heading(ben, 'Completely Correct');
    expect(
      await readFile(join(stage.site.data, 'admin', 'teams', 'owls', '+read-write+'), 'utf8'),
    ).toBe('ben\n');

    await button(ann, 'Submit').click();
    await ann.getByText('but not change it').waitFor();
    stage.expectStatus(403);
    await button(ann, 'Reload').click();
    await button(ann, 'Take over').click();
    await ann.getByText('You have taken over').waitFor();
    await eventually(async () => expect(await editorText(ann)).toBe(PYTHON_SUM));
    await ben.reload();
    await button(ben, 'Take over').click();
    await ben.getByText('You have taken over').waitFor();
    await ann.goto('/teams');
    await ann.getByText('ben is working for the team owls').waitFor();
    await audit(ann, 'teams');
  });

  it("shows a guest the host's work, and lets them change none of it", async () => {
    await addSum();
    await stage.site.addUser('tutor');
    const host = await stage.signedIn('host', SUM);
    await write(host, 'Python', PYTHON_SUM);
    await button(host, 'Submit').click();
    await heading(host, 'Completely Correct');
    await host.goto('/user');
    await fillIn(
      host,
      "The guest's user name",
      'nobody',
      'Add guest',
      'There is no user named "nobody"',
    );
    expect(await host.getByLabel("The guest's user name").inputValue()).toBe('nobody');
    await fillIn(host, "The guest's user name", ' Tutor ', 'Add guest', 'tutor can now visit you');

    const guest = await stage.signedIn('tutor', SUM, { as: 'host' });
    await guest.getByText('You are a guest of host').waitFor();
    await guest.locator('#history').getByText('Completely Correct').waitFor();
    await guest.getByRole('textbox', { name: 'Source code' }).pressSequentially('vandal');
    expect([await editorText(guest), await button(guest, 'Submit').count()]).toEqual([
      PYTHON_SUM,
      0,
    ]);
    const { sequenceId } = JSON.parse(
      await guest.locator('#workspace').getAttribute('data-config'),
    );
    for (const action of ['submit', 'run']) {
      const data = { $ID: sequenceId, language: 'python', text: 'pass' };
      expect((await guest.request.post(`${SUM}/${action}`, { data })).status()).toBe(403);
    }
    await guest.goto('/user');
    expect(await guest.locator('main').innerText()).not.toContain('host@example.edu');
    await audit(guest, 'user-as-guest');

    await button(host, 'Remove tutor').click();
    await host.getByText('no longer your guest').waitFor();
    await guest.goto(SUM);
    await guest.getByText('You are not a member or guest of host').waitFor();
    await guest.locator('#history').getByText('None yet').waitFor();
  });

  it('adds an address, makes and removes a token, and signs a browser out', async () => {
    const { site } = stage;
    const other = await stage.signedIn('keeper', '/', {
      userAgent: 'Mozilla/5.0 (Windows NT 10.0) Gecko Firefox/130.0',
    });
    const page = await stage.signedIn('keeper', '/user');
    page.on('dialog', (dialog) => dialog.accept());
    await fillIn(page, 'Another address', 'keeper@home.example', 'Add address', 'Not confirmed');
    await fillIn(
      page,
      'Confirmation number',
      site.mail.numberFor('keeper@home.example'),
      'Confirm',
      'keeper@home.example is confirmed',
    );

    await fillIn(
      page,
      'What is the new token for?',
      'Laptop',
      'Make a token',
      'Copy your new token',
    );
    const token = await page.locator('.epm-copyable').innerText();
    await audit(page, 'user');
    expect((await site.get('/api/v1/account', token)).status).toBe(200);
    await button(page, 'Remove the token Laptop').click();
    await page.getByText('The token no longer works').waitFor();
    expect((await site.get('/api/v1/account', token)).status).toBe(401);

    await button(page, 'Remove Firefox on Windows').click();
    await page.getByText('The browser is signed out').waitFor();
    await other.reload();
    await heading(other, 'Sign in');
  });
});
