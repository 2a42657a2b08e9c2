import assert from 'node:assert/strict';

const decode = (html) =>
  html.replaceAll('&quot;', '"').replaceAll('&lt;', '<').replaceAll('&amp;', '&');

export const textOf = (html) =>
  decode(html.replace(/<head>.*<\/head>/s, '').replace(/<[^>]*>/g, ' ')).replace(/\s+/g, ' ');

/** A browser without the browser: cookies, redirects and the $ID of the last page. */
export class Visitor {
  cookies = new Map();

  constructor(site, { url = site.url, headers = {} } = {}) {
    Object.assign(this, { site, url, headers });
  }

  /** Another browser that has stolen this one's cookies. */
  copy(...names) {
    const other = new Visitor(this.site, this);
    for (const [name, value] of this.cookies) {
      if (names.length === 0 || names.some((wanted) => name.endsWith(wanted)))
        other.cookies.set(name, value);
    }
    return other;
  }

  get cookie() {
    return [...this.cookies].map((pair) => pair.join('=')).join('; ');
  }

  /** One request, with no redirect followed. */
  async send(path, init = {}) {
    const headers = { Accept: 'text/html', Cookie: this.cookie, ...this.headers, ...init.headers };
    const response = await fetch(this.url + path, { ...init, headers, redirect: 'manual' });
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    return response;
  }

  async open(path, init) {
    const response = await this.send(path, init);
    const html = await response.text();
    if (response.status === 303) return this.open(response.headers.get('location'));
    const config = JSON.parse(decode(/data-config="(.*?)"/.exec(html)?.[1] ?? '{}'));
    const hidden = (name) => new RegExp(`name="\\${name}" value="(\\w+)"`).exec(html)?.[1];
    this.id = config.sequenceId ?? hidden('$ID') ?? this.id;
    this.formKey = config.formKey ?? hidden('$CONTINUE') ?? this.formKey;
    return {
      ...{ status: response.status, path, html },
      // On demand, so that a timed page is not charged for it.
      get text() {
        return textOf(html);
      },
    };
  }

  /** Sends a form of the page last opened. */
  post(path, fields = {}) {
    return this.open(path, {
      method: 'POST',
      body: new URLSearchParams({ $ID: this.id ?? '', ...fields }),
    });
  }

  /** Opens a form's page, then sends it. */
  async act(path, fields) {
    await this.open(path.replace(/\/[^/]*$/, ''));
    return this.post(path, fields);
  }

  /** As the problem page's script does. */
  async call(path, fields) {
    const headers = { 'Content-Type': 'application/json', Accept: 'application/json' };
    const response = await this.send(path, {
      method: 'POST',
      headers,
      body: JSON.stringify({ $ID: this.id, ...fields }),
    });
    this.id = response.headers.get('x-epm-id') ?? this.id;
    return { ...(await response.json()), status: response.status };
  }

  async signIn(name) {
    await this.post('/login/send', { name });
    return this.post('/login/confirm', {
      number: await this.site.mail.numberFor(name.split(':').at(-1).trim().toLowerCase()),
    });
  }

  /** A browser signed in as a user, who is made if need be. */
  static async of(site, uid, { as, ...options } = {}) {
    if (!(await site.store.users.find(uid))) await site.addUser(uid);
    const visitor = new Visitor(site, options);
    assert.equal((await visitor.signIn(`${as ? `${as}:` : ''}${uid}@example.edu`)).path, '/');
    return visitor;
  }
}
