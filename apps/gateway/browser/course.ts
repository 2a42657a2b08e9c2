function addOwnTime(deadline: HTMLElement): void {
  const at = new Date(deadline.dataset.deadline ?? '');
  const inZone = (timeZone?: string): string[] => [
    at.toLocaleDateString('en-GB', { day: 'numeric', month: 'short', timeZone }),
    at.toLocaleTimeString('en-GB', { timeStyle: 'short', timeZone }),
  ];
  const inCourse = inZone(deadline.dataset.zone);
  const differing = inZone().filter((part) => !inCourse.includes(part));
  if (differing.length > 0) deadline.append(` (${differing.join(', ')} your time)`);
}

function filterChoices(search: HTMLInputElement): void {
  search.hidden = false;
  search.addEventListener('keydown', (event) => {
    if (event.key === 'Enter') event.preventDefault();
  });
  search.addEventListener('input', () => {
    const wanted = search.value.trim().toLowerCase();
    for (const group of search.form?.querySelectorAll('details') ?? []) {
      const choices = [...group.querySelectorAll<HTMLElement>('[data-choice]')];
      for (const choice of choices)
        choice.hidden = !choice.dataset.choice?.toLowerCase().includes(wanted);
      group.hidden = choices.every(({ hidden }) => hidden);
      group.open ||= wanted !== '';
    }
  });
}

document.querySelectorAll<HTMLElement>('[data-deadline]').forEach(addOwnTime);
document.querySelectorAll<HTMLInputElement>('#problem-search').forEach(filterChoices);

// A download brings no new page, and the site would wait for one before it sent any form again.
for (const form of document.querySelectorAll('form[data-download]')) {
  form.addEventListener('submit', (event) => {
    event.stopPropagation();
  });
}

export {};
