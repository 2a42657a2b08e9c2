export function element<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`The page has no #${id}`);
  return found;
}

/** Written as the server writes deadlines, which often stand beside these. */
const TIME_FORMAT = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

/** Finishes what the server rendered: times in the reader's zone, and styles that markup may not carry. */
export function finish(root: ParentNode): void {
  for (const time of root.querySelectorAll('time')) {
    time.textContent = TIME_FORMAT.format(new Date(time.dateTime));
  }
  for (const styled of root.querySelectorAll<HTMLElement>('[data-style]')) {
    styled.style.cssText = styled.dataset.style ?? '';
  }
}

/** For HTML that the gateway rendered, and so escaped. */
export function replaceContent(parent: HTMLElement, html: string): void {
  parent.innerHTML = html;
  finish(parent);
}

/** For those who hear the page. */
export function announce(text: string): void {
  const announcer = element('announcer', HTMLElement);
  if (announcer.textContent !== text) announcer.textContent = text;
}
