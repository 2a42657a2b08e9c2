import assert from 'node:assert/strict';
import { PROBLEM } from '../faults/entries.js';
import { Visitor } from '../support/visitor.js';
import { pause, until } from '../support/waiting.js';
import { PATIENCE_MS, TEACHER } from './nfs-site.js';

const WORK = '/work/own';
const COURSE = `/courses/${PROBLEM.project}`;

/** One browser, whose requests a proxy may send to either gateway. */
export class Teacher {
  constructor(site) {
    this.site = site;
    this.urls = site.gateways.map(({ url }) => url);
  }

  /** The browser, with its next requests going to that gateway. */
  at(gateway) {
    this.visitor.url = this.urls[gateway];
    return this.visitor;
  }

  async signIn() {
    this.visitor = new Visitor(this.site, { url: this.urls[0] });
    assert.equal((await this.visitor.signIn(`${TEACHER}@example.edu`)).path, '/');
  }

  async save(name, text, gateway = 0) {
    await this.at(gateway).open(WORK);
    const query = new URLSearchParams({ name, $ID: this.visitor.id });
    const headers = { 'Content-Type': 'application/octet-stream', Accept: 'application/json' };
    const request = { method: 'POST', headers, body: text };
    const response = await this.visitor.send(`${WORK}/upload?${query}`, request);
    assert.equal(response.status, 200, await response.text());
  }

  async read(name, gateway) {
    const response = await this.at(gateway).send(`${WORK}/download/${name}`);
    return response.ok ? response.text() : response.status;
  }

  async retitle(title) {
    await this.at(0).act(`${COURSE}/settings/save`, { title, zone: 'UTC' });
    await this.expectTitle(title);
  }

  async expectTitle(title) {
    for (const gateway of [1, 0]) {
      const { text } = await this.at(gateway).open(COURSE);
      assert(text.includes(title), `gateway ${gateway} lacks the title "${title}": ${text}`);
    }
  }

  /** Each read follows one that has put the old state into that client's cache. */
  async alternate() {
    await this.at(0).act('/work/create', { problem: 'own' });
    for (const [turn, text] of ['one\n', 'two, longer\n', 'three\n'].entries()) {
      await this.save('note-own.txt', text, turn % 2);
      for (const gateway of [0, 1]) assert.equal(await this.read('note-own.txt', gateway), text);
    }
    await this.at(0).act(`${WORK}/file/note-own.txt/delete`);
    assert.equal(await this.read('note-own.txt', 1), 404);
    await this.at(0).act(`${WORK}/delete`);
    assert.equal((await this.at(1).open(WORK)).status, 404, 'a removed workspace lingers');
    await this.at(1).act('/work/create', { problem: 'own' });
    await this.retitle('Before any fault');
  }

  async make(word) {
    await this.save('own.py', `print(input(), '${word}')\n`);
    await this.save('00-own.in', 'the\n');
    const { path, text } = await this.at(0).act(`${WORK}/make`, { target: '00-own.sout' });
    assert.match(path, /\/job\/\w+$/, text);
    const hasEnded = async () => {
      await pause(1000);
      return (await this.read('00-own.sout', 0)) === `the ${word}\n`;
    };
    await until('the make has ended', hasEnded, PATIENCE_MS);
    // The stream ends with the job, as the page knows it.
    await this.at(0).open(`${path}/events`);
    assert.equal(await this.read('00-own.sout', 1), `the ${word}\n`);
  }

  async leaveWork() {
    await this.save('kept-own.txt', 'Acknowledged.\n');
    await this.at(0).act(`${COURSE}/settings/save`, { title: 'Before the reset', zone: 'UTC' });
  }

  async findWork() {
    assert.equal(await this.read('kept-own.txt', 0), 'Acknowledged.\n');
    assert.equal(await this.read('00-own.sout', 0), 'the first\n');
    await this.expectTitle('Before the reset');
  }

  /** Both gateways give full points to exactly those who sent a right solution. */
  async checkGrades(project, entries) {
    const solvers = entries.filter(({ verdict }) => verdict === 'AC').map(({ account }) => account);
    for (const url of this.urls) {
      const response = await fetch(`${url}/api/v1/courses/${project}/grades`, {
        headers: { Authorization: `Bearer ${this.site.tokens.get(TEACHER)}` },
      });
      const graded = (await response.json()).students
        .filter(({ assignments }) => assignments[0].problems[0].points === 100)
        .map(({ name }) => name);
      assert.deepEqual(new Set(graded), new Set(solvers));
    }
  }
}
