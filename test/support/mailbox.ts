import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

export const RELAY_DENIED = '554 5.7.1 <ada@example.edu>: Relay access denied';

/** What makes smtp-server give a whole answer, such as "550 5.1.1 User unknown". */
export const smtpError = (answer) =>
  Object.assign(new Error(answer.slice(4)), { responseCode: Number(answer.slice(0, 3)) });

/** An SMTP server on loopback that keeps what it is sent. */
export class Mailbox {
  mails = [];
  /** A function that gives the answer with which to turn a recipient down, if any. */
  refusal = null;
  tries = 0;

  static async start() {
    const mailbox = new Mailbox();
    mailbox.server = new SMTPServer({
      authOptional: true,
      disabledCommands: ['STARTTLS'],
      disableReverseLookup: true,
      onRcptTo({ address }, _session, done) {
        mailbox.tries++;
        const answer = mailbox.refusal?.(address);
        done(answer ? smtpError(answer) : undefined);
      },
      async onData(stream, { envelope }, done) {
        const { subject, text } = await simpleParser(stream);
        mailbox.mails.push({
          to: envelope.rcptTo.map(({ address }) => address).join(),
          subject,
          text,
        });
        done();
      },
    });
    await new Promise((resolve) => mailbox.server.listen(0, '127.0.0.1', resolve));
    mailbox.url = `smtp://127.0.0.1:${mailbox.server.server.address().port}`;
    return mailbox;
  }

  to(email) {
    return this.mails.filter(({ to }) => to === email);
  }

  numberFor(email) {
    return /^ +(\d{8})$/m.exec(this.to(email).at(-1).text)[1];
  }

  close() {
    return new Promise((resolve) => this.server.close(resolve));
  }
}
