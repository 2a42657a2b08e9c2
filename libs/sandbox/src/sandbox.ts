import { HostFault } from '#libs/errors';
import {
  type Command,
  mostDelayMs,
  type Outcome,
  SCRATCH_BYTES,
  type Terminal,
} from './command.js';
import { decodeFrames, encodeFrame, type Frame, RUNNER_HEADER_BYTES } from './frames.js';
import { decodeReport, encodeGroup, endingOf } from './protocol.js';
import type { Connection } from './provider.js';

type Bytes = Uint8Array | AsyncIterable<Uint8Array>;

type Listeners = Partial<Record<string, (payload: Buffer) => void>>;
type Returning = Command & { returns: string };

const CHUNK_BYTES = 64 * 1024;
const MOST_UNSENT_KEY_BYTES = 2 ** 20;
/** How long the runner may be silent beyond a command's own wall time. */
const PATIENCE_MS = 30_000;

/**
 * The worker's end of a runner: a store of named files, and commands that run on them.
 * Calls are made one at a time. After any throw the sandbox is good only for closing.
 */
export class Sandbox {
  /** Set once the container itself had to step in; such a sandbox is not used again. */
  suspect = false;
  /** Set once the runner or the engine has failed to answer. */
  isLost = false;
  private readonly replies: AsyncGenerator<Frame, void>;
  private readonly storedBytes = new Map<string, number>();
  /** The file that is on its way unasked. */
  private returning?: string;
  private readonly ahead: Returning[] = [];
  private closing?: Promise<void>;

  private constructor(private readonly connection: Connection) {
    this.replies = decodeFrames(connection.replies, RUNNER_HEADER_BYTES);
  }

  static async open(connection: Connection): Promise<Sandbox> {
    const sandbox = new Sandbox(connection);
    try {
      await sandbox.expectDone();
      return sandbox;
    } catch (error) {
      await sandbox.close();
      throw error;
    }
  }

  async put(name: string, content: Bytes): Promise<void> {
    let size = 0;
    await this.send(encodeFrame('P', name));
    for await (const chunk of content instanceof Uint8Array ? [content] : content) {
      size += chunk.length;
      this.storedBytes.set(name, size);
      await this.reserve(0);
      for (let start = 0; start < chunk.length; start += CHUNK_BYTES) {
        await this.send(encodeFrame('D', chunk.subarray(start, start + CHUNK_BYTES)));
      }
    }
    await this.send(encodeFrame('E'));
  }

  /** The caller reads to the end. */
  async *get(name: string): AsyncGenerator<Buffer, void> {
    if (this.returning === name) this.returning = undefined;
    else await this.send(encodeFrame('G', name));
    for await (const { payload } of this.reply(PATIENCE_MS)) yield payload;
  }

  async drop(name: string): Promise<void> {
    this.storedBytes.delete(name);
    await this.send(encodeFrame('X', name));
  }

  async run(command: Command): Promise<Outcome> {
    const [outcome] = await this.runGroup([command]);
    return outcome as Outcome;
  }

  /** Runs a command whose descriptors 0, 1 and 2 are a pseudo-terminal. */
  async converse(command: Command, terminal: Terminal): Promise<Outcome> {
    const end = { kind: 'terminal' } as const;
    const descriptors = { ...command.descriptors, 0: end, 1: end, 2: end };
    // Later keys must not land inside another request, or in another job's terminal.
    let isOpen = true;
    const type = (keys: Uint8Array): void => {
      if (isOpen) this.sendKeys(keys);
    };
    try {
      const [outcome] = await this.exchange([{ ...command, descriptors }], {
        T: (bytes) => terminal.onOutput(bytes),
        S: () => terminal.onReady(type),
      });
      return outcome as Outcome;
    } finally {
      isOpen = false;
    }
  }

  /** Runs at most one command of each role, side by side. */
  runGroup(commands: readonly Command[]): Promise<Outcome[]> {
    return this.exchange(commands, {});
  }

  /**
   * Sends a command and its small input behind those that have yet to answer. With `expected`, it
   * is skipped unless the one before it exits with 0, and returns a file of that size and CRC-32.
   * Until `takeAhead` has had them all, the only other call is the `get` of what they return.
   */
  async sendAhead(
    command: Returning,
    input: { file: string; content: Uint8Array },
    expected?: { bytes: number; crc: number },
  ): Promise<void> {
    this.storedBytes.set(input.file, input.content.length);
    await this.reserveFor([command]);
    const { returns } = command;
    const frames = [
      ...(expected ? [encodeFrame('I', `${expected.bytes} ${expected.crc} ${returns}`)] : []),
      ...[encodeFrame('P', input.file), encodeFrame('D', input.content), encodeFrame('E')],
      ...[encodeFrame('R', encodeGroup([command])), encodeFrame('G', returns)],
    ];
    // It does not wait for room: the runner may be waiting for an answer of its own to be read.
    this.connection.requests.write(Buffer.concat(frames));
    this.ahead.push(command);
  }

  /** Of the oldest command that was sent ahead; null where it was skipped, and so returns nothing. */
  async takeAhead(): Promise<Outcome | null> {
    const command = this.ahead.shift();
    if (!command || this.returning !== undefined) throw new Error('No command is ahead');
    const [outcome = null] = await this.outcomesOf([command], {});
    if (outcome) this.returning = command.returns;
    else await this.expectDone();
    return outcome;
  }

  private async exchange(commands: readonly Command[], listeners: Listeners): Promise<Outcome[]> {
    await this.reserveFor(commands);
    await this.send(encodeFrame('R', encodeGroup(commands)));
    const returns = commands.find((command) => command.returns !== undefined)?.returns;
    if (returns !== undefined) await this.send(encodeFrame('G', returns));
    const outcomes = await this.outcomesOf(commands, listeners);
    if (outcomes.length < commands.length) throw new Error('The runner left out an outcome');
    this.returning = returns;
    return outcomes;
  }

  private async outcomesOf(commands: readonly Command[], listeners: Listeners): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    let log: Buffer[] = [];
    let collected: string[] = [];
    // The time that one command computes is not counted in the other's wall time.
    const wallMs = sumOf(commands, (command) => command.limits.wallMs + mostDelayMs(command));
    for await (const { type, payload } of this.reply(wallMs + PATIENCE_MS)) {
      const command = commands[outcomes.length];
      if (!command) break;
      const letter = String.fromCharCode(type);
      const listener = listeners[letter];
      if (listener) listener(payload);
      else if (letter === 'L') log.push(payload);
      else if (letter === 'F') {
        collected.push(payload.toString().slice(`${command.collect?.prefix ?? ''}/`.length));
      } else {
        const report = decodeReport(payload);
        this.suspect ||= report.backstop;
        for (const file of writtenFiles(command)) this.storedBytes.set(file, report.writtenBytes);
        outcomes.push({
          ending: endingOf(report),
          cpuMs: report.cpuUs / 1000,
          wallMs: report.wallUs / 1000,
          memoryBytes: report.memoryBytes,
          place: report.place,
          log: Buffer.concat(log).toString(),
          collected,
        });
        [log, collected] = [[], []];
      }
    }
    return outcomes;
  }

  /** The CPU time, in milliseconds, of a fixed piece of work. */
  async calibrate(): Promise<number> {
    await this.send(encodeFrame('C'));
    let microseconds = '';
    for await (const { payload } of this.reply(PATIENCE_MS)) microseconds += payload.toString();
    return Number(microseconds) / 1000;
  }

  /** Forgets every file, and throws unless the sandbox is then clean. */
  async wipe(): Promise<void> {
    await this.send(encodeFrame('W'));
    await this.expectDone();
    this.storedBytes.clear();
  }

  close(): Promise<void> {
    return (this.closing ??= this.connection.close());
  }

  private reserveFor(commands: readonly Command[]): Promise<void> {
    const copies = commands.flatMap(({ inputs = [] }) => inputs);
    return this.reserve(
      sumOf(commands, mostMemoryOf) + sumOf(copies, ({ file }) => this.storedBytes.get(file) ?? 0),
    );
  }

  private reserve(extraBytes: number): Promise<void> {
    let bytes = extraBytes;
    for (const size of this.storedBytes.values()) bytes += size;
    return this.connection.reserveMemory(bytes).catch((cause: unknown) => {
      throw this.stopped(cause);
    });
  }

  private async send(frame: Buffer): Promise<void> {
    if (this.returning !== undefined || this.ahead.length > 0)
      throw new Error('An answer of the runner has not been read');
    const { requests } = this.connection;
    // Each write is a separate trip through the engine: those of one turn of the event loop go as one.
    if (!requests.writableCorked) {
      requests.cork();
      process.nextTick(() => requests.uncork());
    }
    const written = new Promise<Error | null | undefined>((done) => requests.write(frame, done));
    if (!requests.writableNeedDrain && !requests.destroyed) return;
    if (await this.within(PATIENCE_MS, written)) throw this.stopped();
  }

  private sendKeys(keys: Uint8Array): void {
    const { requests } = this.connection;
    for (let start = 0; start < keys.length; start += CHUNK_BYTES) {
      if (!requests.writable || requests.writableLength > MOST_UNSENT_KEY_BYTES) return;
      requests.write(encodeFrame('T', keys.subarray(start, start + CHUNK_BYTES)));
    }
  }

  private async *reply(timeoutMs: number): AsyncGenerator<Frame, void> {
    while (true) {
      const next = await this.within(timeoutMs, this.replies.next());
      if (next.done) throw this.stopped();
      if (String.fromCharCode(next.value.type) === 'K') return;
      yield next.value;
    }
  }

  private async expectDone(): Promise<void> {
    const { done } = await this.reply(PATIENCE_MS).next();
    if (!done) throw new Error('The runner answered out of turn');
  }

  /** The outer deadline, for an engine or a runner that hangs. */
  private async within<T>(timeoutMs: number, work: Promise<T>): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const deadline = new Promise<never>((_, reject) => {
      // No program can silence a runner, but a frozen or overloaded host can.
      const silence = (): Error => new HostFault(`it was silent for ${timeoutMs / 1000} s`);
      timer = setTimeout(() => reject(silence()), timeoutMs);
    });
    try {
      return await Promise.race([work, deadline]);
    } catch (cause) {
      throw this.stopped(cause);
    } finally {
      clearTimeout(timer);
    }
  }

  private stopped(cause?: unknown): Error {
    this.isLost = true;
    const reason = this.connection.lastWords().trim() || (cause instanceof Error && cause.message);
    return new Error(`The sandbox stopped: ${reason || 'its connection closed'}`, { cause });
  }
}

function sumOf<T>(items: readonly T[], size: (item: T) => number): number {
  return items.reduce((sum, item) => sum + size(item), 0);
}

function writtenFiles(command: Command): string[] {
  return Object.values(command.descriptors ?? {}).flatMap((descriptor) =>
    descriptor.kind === 'write' ? [descriptor.file] : [],
  );
}

/** Files in a sandbox are memory too, though not the program's. */
function mostMemoryOf(command: Command): number {
  const outputs = writtenFiles(command).length + (command.collect ? 1 : 0);
  return command.limits.memoryBytes + outputs * command.limits.outputBytes + SCRATCH_BYTES;
}
