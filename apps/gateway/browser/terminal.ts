import { Terminal } from '@xterm/xterm';
import type { TerminalEnd } from '../src/pages/work/contract.js';
import { element } from './dom.js';
import type { Requests } from './requests.js';

/** Under the gateway's limit on one message. */
const PIECE_BYTES = 16 * 1024;

export function offerTerminal(form: HTMLFormElement, requests: Requests): void {
  const parent = element('terminal', HTMLElement);
  const state = element('terminal-state', HTMLElement);
  const stop = element('terminal-stop', HTMLElement);
  const terminal = new Terminal({
    cols: 80,
    rows: 24,
    fontSize: 14,
    screenReaderMode: true,
    cursorBlink: true,
    minimumContrastRatio: 4.5,
  });
  let socket: WebSocket | undefined;

  function finish(reason: string): void {
    socket?.close();
    socket = undefined;
    state.textContent = reason;
    stop.hidden = true;
  }

  function connect(key: string): void {
    finish('Waiting for a judge…');
    stop.hidden = parent.hidden = false;
    if (terminal.element) terminal.reset();
    else terminal.open(parent);
    const opened = (socket = new WebSocket(
      `${location.origin.replace(/^http/, 'ws')}/terminal?key=${key}`,
    ));
    opened.binaryType = 'arraybuffer';
    opened.onopen = () => terminal.focus();
    opened.onclose = () => {
      if (socket === opened) finish('The connection was lost.');
    };
    opened.onmessage = ({ data }: MessageEvent<ArrayBuffer | string>) => {
      if (typeof data === 'string') {
        finish((JSON.parse(data) as TerminalEnd).reason);
        return;
      }
      if (state.textContent !== 'Running') state.textContent = 'Running';
      terminal.write(new Uint8Array(data));
    };
  }

  terminal.onData((keys) => {
    const bytes = new TextEncoder().encode(keys);
    for (
      let start = 0;
      start < bytes.length && socket?.readyState === WebSocket.OPEN;
      start += PIECE_BYTES
    ) {
      socket.send(bytes.subarray(start, start + PIECE_BYTES));
    }
  });
  // Tab is the program's while it runs, so the keyboard needs another way out.
  terminal.attachCustomKeyEventHandler(
    ({ key, shiftKey }) => !(key === 'Tab' && (shiftKey || !socket)),
  );
  stop.addEventListener('click', () => finish('Stopped.'));
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    event.stopPropagation();
    const fields = Object.fromEntries(new FormData(form)) as Record<string, string>;
    requests.attempt(async (tab) =>
      connect((await tab.post<{ key: string }>('start', fields)).key),
    );
  });
}
