import { button } from './browser.js';

/** From any page of a course or a contest, as its owner: pastes a list, and applies its preview. */
export async function importRoster(page, text) {
  await page.getByRole('link', { name: /^(Roster|Contestants)$/ }).click();
  await page.getByRole('link', { name: 'Import a list' }).click();
  await page.getByLabel('Or paste a list').fill(text);
  await button(page, 'Preview').click();
  await button(page, 'Apply').click();
  await page.getByText(/^Imported: /).waitFor();
}

/** Likewise, by address, user name or team name. `role` is "Teaching assistant" for one of those. */
export async function addToRoster(page, names, { section, role } = {}) {
  await page.getByRole('link', { name: /^(Roster|Contestants)$/ }).click();
  await page.getByLabel(/^(Addresses or user names|Team names)$/).fill(names);
  if (section) await page.getByLabel('Section (optional)').fill(section);
  if (role) await page.getByLabel('Role').selectOption({ label: role });
  await button(page, 'Add').click();
  await page.getByText(/^Added \d/).waitFor();
}
