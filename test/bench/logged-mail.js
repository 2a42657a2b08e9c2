import { createInterface } from 'node:readline';
import { until } from '../support/waiting.js';

/** The confirmation numbers that a gateway without a mail server writes to its log. */
export class LoggedMail {
  numbers = new Map();

  constructor({ child }) {
    createInterface({ input: child.stderr }).on('line', (line) => {
      const [, email, number] = /Mail to ([^,]+),.*: (\d{8}) /.exec(line) ?? [];
      if (email) this.numbers.set(email, number);
    });
  }

  async numberFor(email) {
    const number = await until(`${email} has mail`, () => this.numbers.get(email));
    this.numbers.delete(email);
    return number;
  }
}
