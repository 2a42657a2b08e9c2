/** Makes the search box of a ProblemPicker work, if the page has one. */
export function searchProblems(): void {
  const search = document.getElementById('problem-search');
  if (!(search instanceof HTMLInputElement)) return;
  search.hidden = false;
  // Enter would send the form, and add what is ticked so far.
  search.addEventListener('keydown', (event) => {
    if (event.key === 'Enter') event.preventDefault();
  });
  search.addEventListener('input', () => {
    const words = search.value.toLowerCase().match(/\S+/g) ?? [];
    for (const group of search.form?.querySelectorAll('details') ?? []) {
      const choices = [...group.querySelectorAll<HTMLElement>('[data-choice]')];
      for (const choice of choices) {
        const text = choice.dataset.choice?.toLowerCase() ?? '';
        choice.hidden = !words.every((word) => text.includes(word));
      }
      group.hidden = choices.every(({ hidden }) => hidden);
      group.open ||= words.length > 0;
    }
  });
}
