import { expect } from 'vitest';

/** A visitor's hands in one problem directory. */
export class Desk {
  constructor(visitor, name) {
    Object.assign(this, { visitor, path: `/work/${name}` });
  }

  /** As the page's script does. */
  async send(name, body) {
    const { visitor, path } = this;
    await visitor.open(path);
    const headers = { 'Content-Type': 'application/octet-stream', Accept: 'application/json' };
    const query = new URLSearchParams({ name, $ID: visitor.id });
    const response = await visitor.send(`${path}/upload?${query}`, {
      method: 'POST',
      headers,
      body,
      duplex: 'half',
    });
    return { ...(await response.json()), status: response.status };
  }

  async upload(files) {
    for (const [name, content] of Object.entries(files)) {
      expect(await this.send(name, content)).toEqual({ status: 200, name });
    }
  }

  async read(name) {
    const response = await this.visitor.send(`${this.path}/download/${name}`);
    return response.status === 200 ? response.text() : response.status;
  }

  /** Waits on a job's event stream, then opens its page. A refused job has no ID. */
  async finish(started) {
    const id = /\/job\/(\w+)$/.exec(started.path)?.[1];
    if (!id) return started;
    await this.visitor.open(`${started.path}/events`);
    return { ...(await this.visitor.open(started.path)), id };
  }

  start(target) {
    return this.visitor.act(`${this.path}/make`, { target });
  }

  async make(target) {
    return this.finish(await this.start(target));
  }

  async run(name) {
    return this.finish(await this.visitor.act(`${this.path}/runs/start`, { name }));
  }

  act(action, fields) {
    return this.visitor.act(`${this.path}/${action}`, fields);
  }
}
