import type { Duplex } from 'node:stream';
import type Docker from 'dockerode';
import { decodeFrames } from '../frames.js';
import type { Connection } from '../provider.js';
import { type ContainerPlan, containerSpec } from './container-spec.js';

const MB = 2 ** 20;
/** Enough for a compiler and for a solution under the default limits, so that few jobs change it. */
const USUAL_MEMORY_BYTES = 1536 * MB;
const MEMORY_STEP_BYTES = 256 * MB;
const RUNNER_MEMORY_BYTES = 64 * MB;

const ATTACH_HEADER_BYTES = 8;
const STANDARD_OUTPUT = 1;

/** The outer deadline for one call to the engine. */
export const engineDeadline = (): AbortSignal => AbortSignal.timeout(60_000);

export async function startContainer(
  docker: Docker,
  plan: Omit<ContainerPlan, 'memoryBytes'>,
  onClose: () => void,
): Promise<Connection> {
  const spec = containerSpec({ ...plan, memoryBytes: USUAL_MEMORY_BYTES });
  // Without _body, dockerode repeats the whole specification in the query string.
  const request = { _query: { name: plan.name }, _body: spec, abortSignal: engineDeadline() };
  const container = await docker.createContainer(request);
  let stream: Duplex | undefined;
  try {
    stream = await attach(docker, container.id);
    await container.start({ abortSignal: engineDeadline() });
    return new ContainerConnection(container, stream, onClose);
  } catch (error) {
    stream?.destroy();
    await removeContainer(container);
    throw error;
  }
}

/** Returns once the container is gone, or the engine is. */
export async function removeContainer(container: Docker.Container): Promise<void> {
  await container
    .remove({ force: true, abortSignal: engineDeadline() })
    .catch(() => container.wait({ condition: 'removed', abortSignal: engineDeadline() }))
    .catch(() => undefined);
}

/** Dialled with an empty body: dockerode's own attach can send its options to the runner. */
function attach(docker: Docker, id: string): Promise<Duplex> {
  const request = {
    path: `/containers/${id}/attach?`,
    options: { stream: true, stdin: true, stdout: true, stderr: true },
    method: 'POST',
    hijack: true,
    file: Buffer.alloc(0),
    statusCodes: {},
  };
  return new Promise((resolve, reject) => {
    docker.modem.dial(request, (error, stream) => {
      if (error) reject(error);
      else resolve((stream as Duplex).on('error', () => undefined));
    });
    const deadline = engineDeadline();
    deadline.addEventListener('abort', () => reject(new Error('the engine did not attach')));
  });
}

class ContainerConnection implements Connection {
  readonly replies = this.demultiplex();
  private errorText = '';
  private memoryBytes = USUAL_MEMORY_BYTES;

  constructor(
    private readonly container: Docker.Container,
    readonly requests: Duplex,
    private readonly onClose: () => void,
  ) {}

  lastWords(): string {
    return this.errorText;
  }

  /** The limit only rises, so that a problem with large limits costs one call, not one a test. */
  async reserveMemory(bytes: number): Promise<void> {
    if (bytes + RUNNER_MEMORY_BYTES <= this.memoryBytes) return;
    const limit = Math.ceil((bytes + RUNNER_MEMORY_BYTES) / MEMORY_STEP_BYTES) * MEMORY_STEP_BYTES;
    await this.container.update({
      Memory: limit,
      MemorySwap: limit,
      abortSignal: engineDeadline(),
    });
    this.memoryBytes = limit;
  }

  async close(): Promise<void> {
    this.requests.destroy();
    await removeContainer(this.container);
    this.onClose();
  }

  private async *demultiplex(): AsyncGenerator<Buffer> {
    for await (const { type, payload } of decodeFrames(this.requests, ATTACH_HEADER_BYTES)) {
      if (type === STANDARD_OUTPUT) yield payload;
      else this.errorText = (this.errorText + payload.toString()).slice(-1000);
    }
  }
}
