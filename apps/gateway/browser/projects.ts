/* Puts the times of forms into the reader's zone, in which the page shows every other time. */

const { timeZone } = Intl.DateTimeFormat().resolvedOptions();

const ZONE_FIELDS = 'input[name=zone]:is([type=hidden], [list=zones-from-browser])';

for (const field of document.querySelectorAll<HTMLInputElement>(ZONE_FIELDS))
  field.value = timeZone;
for (const label of document.querySelectorAll('[data-zone]')) label.textContent = timeZone;
for (const field of document.querySelectorAll<HTMLInputElement>('input[data-at]')) {
  const time = new Date(field.dataset.at ?? '');
  field.value = new Date(time.getTime() - time.getTimezoneOffset() * 60_000)
    .toISOString()
    .slice(0, 19);
}

const who = document.querySelector<HTMLSelectElement>('select[name=who]');
const name = who?.form?.querySelector<HTMLInputElement>('input[name=name]');
if (who && name) {
  const follow = (): void => void (name.disabled = who.value === 'everyone');
  who.addEventListener('change', follow);
  follow();
}

export {};
