import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

/** An SMTP server on loopback that keeps what it is sent. */
export class Mailbox {
  mails = [];
  /** Set to make the server turn every recipient down. */
  isRefusing = false;

  static async start() {
    const mailbox = new Mailbox();
    mailbox.server = new SMTPServer({
      authOptional: true,
      disabledCommands: ['STARTTLS'],
      disableReverseLookup: true,
      onRcptTo: (_address, _session, done) =>
        done(mailbox.isRefusing ? new Error('mailbox is full') : undefined),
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
