import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

/** A browser's own, until a stream names another. */
const RETRY_MS = 3000;

/** Settles when the connection ends. It uses node:http, since thousands of fetches cost far more. */
function readFields(url, options, onField) {
  return new Promise((resolve, reject) => {
    get(url, { ...options, agent: false }, (response) => {
      response.on('end', resolve).on('error', reject);
      if (response.statusCode !== 200) {
        return response.destroy(new Error(`${url} was answered with ${response.statusCode}`));
      }
      let rest = '';
      response.setEncoding('utf8').on('data', (text) => {
        const lines = (rest + text).split('\n');
        rest = lines.pop();
        for (const line of lines) {
          const colon = line.indexOf(': ');
          if (colon > 0) onField(line.slice(0, colon), line.slice(colon + 2));
        }
      });
    }).on('error', reject);
  });
}

/** Follows server-sent events until `signal`, and connects again as a browser does. */
export async function holdStream(visitor, path, { onData, onError, signal }) {
  const headers = { Accept: 'text/event-stream', Cookie: visitor.cookie };
  let retryMs = RETRY_MS;
  const onField = (name, value) => {
    if (name === 'data') onData(value);
    else if (name === 'id') headers['Last-Event-ID'] = value;
    else if (name === 'retry') retryMs = Number(value);
  };
  while (!signal.aborted) {
    await readFields(visitor.url + path, { headers, signal }, onField).catch((error) => {
      if (!signal.aborted) onError(error);
    });
    await sleep(retryMs, undefined, { signal }).catch(() => undefined);
  }
}
