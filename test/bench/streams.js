import { get } from 'node:http';
import { stopping } from '../support/waiting.js';

/**
 * Reads one connection of server-sent events, and calls `onField(name, value)` for each line.
 * Settles when it ends. It uses node:http, since thousands of fetches would cost far more.
 */
export function readStream(visitor, path, onField, { headers, signal = stopping.signal } = {}) {
  const options = {
    headers: { Accept: 'text/event-stream', Cookie: visitor.cookie, ...headers },
    ...{ agent: false, signal },
  };
  return new Promise((resolve, reject) => {
    get(visitor.url + path, options, (response) => {
      response.on('end', resolve).on('error', reject);
      if (response.statusCode !== 200) {
        return response.destroy(new Error(`${path} was answered with ${response.statusCode}`));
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
