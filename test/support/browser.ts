import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { CHROMIUM } from '../../setup/tools.js';
import { describeIn, reportMissing } from './environment.js';
import { Site } from './site.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

const executablePath = CHROMIUM.commands
  .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((path) => join(path, name)))
  .find(existsSync);

/** A site with mail and a worker, and browsers whose consoles must stay clean. */
class Stage {
  contexts = [];
  complaints = [];

  async newPage(options = {}) {
    const context = await this.browser.newContext({ baseURL: this.site.url, ...options });
    this.contexts.push(context);
    context.setDefaultTimeout(30_000);
    context.on('console', (message) => {
      if (['error', 'warning'].includes(message.type())) this.complaints.push(message.text());
    });
    context.on('weberror', (error) => this.complaints.push(String(error.error())));
    return context.newPage();
  }

  /** Chromium logs every error status, even one that a test means to get. */
  expectStatus(status) {
    const isThat = (text) => text.includes(`status of ${status}`);
    expect(this.complaints.some(isThat), `no ${status} among ${this.complaints}`).toBe(true);
    this.complaints = this.complaints.filter((text) => !isThat(text));
  }

  async enter(page, loginName) {
    await page.getByLabel('Email address').fill(loginName);
    await page.getByRole('button', { name: 'Mail me a number' }).click();
    const field = page.getByLabel('Confirmation number');
    await field.waitFor();
    await field.fill(this.site.mail.numberFor(loginName.split(':').at(-1).trim().toLowerCase()));
    await page.getByRole('button', { name: 'Sign in' }).click();
    await field.waitFor({ state: 'detached' });
  }

  /** A new browser, signed in as a user who is made if need be, and at `path`. */
  async signedIn(uid, path = '/', { as, ...options } = {}) {
    if (!(await this.site.store.users.find(uid))) await this.site.addUser(uid);
    const page = await this.newPage(options);
    await page.goto(path);
    await this.enter(page, `${as ? `${as}:` : ''}${uid}@example.edu`);
    await page.waitForURL(path);
    return page;
  }
}

export async function describeInBrowser(title, suite, { slots = 1 } = {}) {
  if (!executablePath) {
    describe(title, () => it('needs Chromium', reportMissing('Chromium is not installed')));
    return;
  }
  await describeIn('bubblewrap', title, (sandbox) => {
    const stage = new Stage();
    beforeAll(async () => {
      stage.site = await Site.create({ EPM_SANDBOX: sandbox });
      await stage.site.startMail();
      [stage.browser, stage.gateway, stage.worker] = await Promise.all([
        chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] }),
        stage.site.startGateway(),
        stage.site.startWorker({}, slots),
      ]);
    });
    afterEach(async () => {
      await Promise.all(stage.contexts.splice(0).map((context) => context.close()));
      expect(stage.complaints.splice(0)).toEqual([]);
    });
    afterAll(async () => {
      await stage.browser?.close();
      await stage.site?.close();
    });
    suite(stage);
  });
}

export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const heading = (page, name) => page.getByRole('heading', { name }).waitFor();

/** The page's own text may show before its script has made the editor. */
export async function editorText(page) {
  const lines = page.locator('.cm-line');
  await lines.first().waitFor({ state: 'attached' });
  return (await lines.allTextContents()).join('\n');
}

export async function write(page, language, code) {
  await page.getByLabel('Language').selectOption({ label: language });
  await page.getByRole('textbox', { name: 'Source code' }).click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(code);
}

/**
 * Checks the page as it is, light and dark, on a desktop and a phone. Axe is slow, so it sees each
 * scheme and each width once, unless EPM_SCREENSHOTS asks for pictures.
 */
export async function audit(page, name) {
  await page.waitForLoadState();
  await page.evaluate(AXE);
  const pictures = process.env.EPM_SCREENSHOTS;
  const [phone, desktop] = [{ width: 375, height: 740 }, page.viewportSize()];
  const crossed = [
    ['light', phone],
    ['dark', desktop],
  ];
  for (const [colorScheme, viewport] of [
    ['dark', phone],
    ...(pictures ? crossed : []),
    ['light', desktop],
  ]) {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    await page.locator(`html[data-bs-theme=${colorScheme}]`).waitFor();
    const where = `${name}-${colorScheme}-${viewport.width}`;
    if (pictures) {
      await page.screenshot({
        path: join(pictures, `${where}.png`),
        fullPage: true,
        caret: 'initial',
      });
    }
    const faults = await page.evaluate(async () => {
      const { axe, document } = globalThis;
      const { violations } = await axe.run({ preload: false, resultTypes: ['violations'] });
      const serious = violations.filter(
        ({ impact }) => impact === 'serious' || impact === 'critical',
      );
      const found = serious.flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
      );
      const { scrollWidth, clientWidth } = document.documentElement;
      return scrollWidth > clientWidth ? [...found, 'the page scrolls sideways'] : found;
    });
    expect.soft(faults, where).toEqual([]);
  }
}
