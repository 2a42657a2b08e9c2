/* Keeps a contest's countdown, news and live parts up to date, through the tab's one stream. */
import type { BarConfig, ContestEvent, Mail } from '../src/pages/contest/contract.js';
import { countdown, isFrozen } from '../src/pages/contest/countdown.js';
import { LiveParts } from './contest/live-parts.js';
import { element } from './dom.js';
import { ResultWatcher } from './result-watcher.js';
import { onChangeElsewhere, recall, remember } from './storage.js';

const TICK_MS = 200;
/** The gateway sends the time every 15 seconds. */
const SILENCE_MS = 40_000;

function setText(id: string, text: string): void {
  const target = element(id, HTMLElement);
  if (target.textContent !== text) target.textContent = text;
}

function showMail({ seenKey }: NonNullable<BarConfig['inbox']>, mail: Mail): void {
  const isReading = document.getElementById('threads') !== null;
  if (isReading && !document.hidden) remember(seenKey, String(mail.heard));
  const unread = isReading ? 0 : mail.heard - Number(recall(seenKey) ?? 0);
  const [count, what] =
    mail.unanswered > 0 ? [mail.unanswered, 'unanswered question'] : [unread, 'new clarification'];
  element('contest-news', HTMLElement).hidden = count <= 0;
  setText('contest-news-count', count > 0 ? `${count} ${what}${count === 1 ? '' : 's'}` : '');
  setText('contest-news-text', count > 0 ? mail.latest : '');
}

/** Returns the way to ask the stream for something else. */
export function followContest(
  query = '',
  onEvent?: (event: ContestEvent) => void,
): (query: string) => void {
  const config = JSON.parse(element('contest-bar', HTMLElement).dataset.contest ?? '') as BarConfig;
  const { events, inbox } = config;
  const parts = new LiveParts(config.outline);
  let { outline } = config;
  let heardMs = Date.now();
  let aheadMs = config.nowMs - heardMs;

  const watcher = new ResultWatcher<ContestEvent>(
    (event) => {
      heardMs = Date.now();
      if (event.nowMs) aheadMs = event.nowMs - heardMs;
      outline = event.outline ?? outline;
      if (inbox && event.mail) showMail(inbox, (inbox.mail = event.mail));
      parts.note(event);
      onEvent?.(event);
    },
    () => (heardMs = 0),
  );
  document.addEventListener('visibilitychange', () => (heardMs = Date.now()));
  setInterval(() => {
    setText('contest-countdown', countdown(outline, Date.now() + aheadMs));
    element('contest-frozen', HTMLElement).hidden = !isFrozen(outline);
    element('contest-stale', HTMLElement).hidden = Date.now() - heardMs < SILENCE_MS;
  }, TICK_MS);
  if (inbox) {
    showMail(inbox, inbox.mail);
    onChangeElsewhere(inbox.seenKey, () => showMail(inbox, inbox.mail));
  }

  const ask = (asked: string): void => watcher.watch(asked ? `${events}?${asked}` : events);
  ask(query);
  return ask;
}
