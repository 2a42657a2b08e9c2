import { button } from './browser.js';

/**
 * In an owner's browser, starts a rejudge and waits for its preview. `plan` is such as
 * "/contests/final", and `target` one of { submission }, { problem } and { sitting }.
 */
export async function previewRejudge(page, plan, target) {
  await page.goto(`${plan}/rejudge?${new URLSearchParams(target)}`);
  await button(page, 'Preview the rejudge').click();
  await button(page, 'Apply').waitFor({ timeout: 120_000 });
}

/** The text of each row of the preview's table "Verdicts", "Ranks" or "Grades". */
export async function previewRows(page, title) {
  const rows = page.getByRole('table', { name: title }).locator('tbody tr');
  return (await rows.allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());
}

export async function applyRejudge(page) {
  await button(page, 'Apply').click();
  await page.getByText('The new results count').waitFor();
}
