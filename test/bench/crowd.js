import { setMaxListeners } from 'node:events';
import { pause, until } from '../support/waiting.js';
import { mapAtMost } from './host.js';
import { CONTEST_PATH, openPage, SCOREBOARD_PATH, signIn } from './pages.js';
import { timed } from './statistics.js';
import { holdStream } from './streams.js';

const SIGNING_IN_AT_ONCE = 8;
const PAGES_A_SECOND = 10;

/** Signed-in browsers, each of which holds the contest's event stream for the page that it is on. */
export class Crowd {
  visitors = [];
  /** Those that their stream has told something. */
  connected = new Set();
  events = 0;
  errors = [];
  leaving = new AbortController();

  constructor(site) {
    this.site = site;
    setMaxListeners(Infinity, this.leaving.signal);
    site.workshop.defer(() => this.leaving.abort());
  }

  /** `pageOf(index)` is the path that each stays at. */
  async arrive(accounts, pageOf) {
    this.visitors = await mapAtMost(SIGNING_IN_AT_ONCE, accounts, async (account, index) => {
      const visitor = await signIn(this.site, account);
      await openPage(visitor, pageOf(index));
      return visitor;
    });
    await mapAtMost(1, this.visitors, async (visitor, index) => {
      this.listen(visitor, pageOf(index) === SCOREBOARD_PATH ? '?view=public&page=1' : '');
      // People do not all arrive in one millisecond, which would overflow the listening socket.
      if (index % 100 === 99) await pause(200);
    });
    await until('every browser has its stream', () => this.connected.size === accounts.length);
  }

  listen(visitor, query) {
    void holdStream(visitor, `${CONTEST_PATH}/events${query}`, {
      onData: () => {
        this.events++;
        this.connected.add(visitor);
      },
      onError: (error) => this.errors.push(error.message),
      signal: this.leaving.signal,
    });
  }

  /**
   * Has `readers` open pages while `work` lasts, and returns its value and their milliseconds. The
   * rate is fixed: waiting for one page before the next would leave the worst moments out.
   */
  async browseDuring(work, readers, paths) {
    const openings = [];
    const timer = setInterval(() => {
      const [turn, noteError] = [openings.length, (error) => this.errors.push(error.message)];
      const [reader, path] = [readers[turn % readers.length], paths[turn % paths.length]];
      openings.push(timed(() => openPage(reader, path).catch(noteError)));
    }, 1000 / PAGES_A_SECOND);
    const value = await work().finally(() => clearInterval(timer));
    return { value, times: (await Promise.all(openings)).map(({ ms }) => ms) };
  }
}
