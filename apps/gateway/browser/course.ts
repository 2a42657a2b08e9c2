import { searchProblems } from './problem-picker.js';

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

document.querySelectorAll<HTMLElement>('[data-deadline]').forEach(addOwnTime);
searchProblems();

// A download brings no new page, and the site would wait for one before it sent any form again.
for (const form of document.querySelectorAll('form[data-download]')) {
  form.addEventListener('submit', (event) => {
    event.stopPropagation();
  });
}
