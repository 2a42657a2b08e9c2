import { crc32 } from 'node:zlib';
import type { Command, Outcome, Sandbox } from '#libs/sandbox';
import type { ProblemVersion, Test } from '#libs/store';

/** Of a test's input and of its answer. A larger test takes longer than a trip to the worker. */
const MOST_BYTES = 64 * 1024;

async function whole(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  const parts = [];
  for await (const chunk of chunks) parts.push(chunk);
  return Buffer.concat(parts);
}

/**
 * Sends the next test while this one runs. The runner starts it at once where this one's output has
 * the checksum of its answer, and skips it otherwise, so no time goes on a test after a failure.
 * That decides nothing: the worker compares every output.
 */
export class Lookahead {
  private readonly sent: Test[] = [];
  private isOn = true;

  constructor(
    private readonly sandbox: Sandbox,
    private readonly problem: ProblemVersion,
    private readonly command: Command & { returns: string },
    private readonly input: { file: string; of(test: Test): AsyncIterable<Buffer> },
  ) {}

  /** Null where the caller is to run the test itself. */
  async run(test: Test, next: Test | undefined): Promise<Outcome | null> {
    if (this.sent[0] !== test) {
      await this.drain();
      if (!this.suits(test)) return null;
      await this.send(test);
    }
    if (next && this.suits(next)) await this.send(next, test);
    this.sent.shift();
    const outcome = await this.sandbox.takeAhead();
    if (outcome) return outcome;
    // An output was right without being the same bytes, as later ones will be.
    this.isOn = false;
    await this.drain();
    return null;
  }

  /** Leaves the sandbox free for other calls. */
  async drain(): Promise<void> {
    while (this.sent.shift()) {
      if (await this.sandbox.takeAhead()) await whole(this.sandbox.get(this.command.returns));
    }
  }

  private suits({ input, answer }: Test): boolean {
    const { files } = this.problem.manifest;
    return this.isOn && [input, answer].every((path) => (files[path]?.bytes ?? 0) <= MOST_BYTES);
  }

  private async send(test: Test, after?: Test): Promise<void> {
    const content = await whole(this.input.of(test));
    const answer = after && (await whole(this.problem.streamTest(after.answer)));
    const expected = answer && { bytes: answer.length, crc: crc32(answer) };
    await this.sandbox.sendAhead(this.command, { file: this.input.file, content }, expected);
    this.sent.push(test);
  }
}
