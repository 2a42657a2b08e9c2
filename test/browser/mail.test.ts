import { expect, it } from 'vitest';
import { audit, button, describeInBrowser, heading } from '../support/browser.js';
import { eventually } from '../support/epm.js';

await describeInBrowser('mail that the server refuses', (stage) => {
  it("is the site's trouble, until the address itself is refused", async () => {
    const { site } = stage;
    await site.addUser('root', true);
    const admin = await stage.signedIn('root', '/admin');
    const bob = await stage.signedIn('bob', '/user');
    site.mail.refusal = (to) => `554 5.7.1 <${to}>: <b>Relay access denied</b>`;

    const ada = await stage.newPage();
    await ada.goto('/login');
    await ada.getByLabel('Email address').fill('adda@example.org');
    await button(ada, 'Mail me a number').click();
    await heading(ada, 'Your mail is delayed');
    await audit(ada, 'mail-delayed');

    await bob.getByLabel('Another address').fill('bob@example.org');
    await button(bob, 'Add address').click();
    await bob.getByText('Trouble at this site has delayed the mail').waitFor();
    await audit(bob, 'mail-delayed-account');

    const report = admin
      .locator('#dashboard')
      .getByText(/refuses this site: 554 .*<b>Relay.*2 mails wait/);
    await report.waitFor();
    await audit(admin, 'mail-refused-admin');

    site.mail.refusal = (to) => to === 'adda@example.org' && '550 5.1.1 User unknown';
    await eventually(async () => expect(await site.store.mails.trouble()).toBeNull(), 90_000);
    await admin.locator('#dashboard').getByText('refuses this site').waitFor({ state: 'detached' });
    await bob.getByLabel('Confirmation number').fill(site.mail.numberFor('bob@example.org'));
    await button(bob, 'Confirm').click();
    await bob.getByText('bob@example.org is confirmed').waitFor();

    await ada.reload();
    await ada.getByText('The mail server refuses the address adda@example.org').waitFor();
    await audit(ada, 'mail-address-refused');
  });
});
