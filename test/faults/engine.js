import { createReadStream, existsSync } from 'node:fs';
import { readdir, rm, rmdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { followProgress } from '../../dist/libs/sandbox/src/docker/image-api.js';
import { findImage, imageTag } from '../../dist/libs/sandbox/src/docker/image.js';
import * as engines from '../../dist/libs/sandbox/src/docker/private-engine.js';
import { HOME, IMAGE_ARCHIVE, IMAGE_STAMP, RUN, say } from './home.js';

const home = { run: join(RUN, 'docker'), data: join(HOME, 'docker') };
const CGROUPS = '/sys/fs/cgroup';

/** A Docker engine that is the suite's alone, so that every container in it is a worker's. */
export class Engine {
  async start(signal) {
    const { engine, pid } = await engines.startPrivateEngine({ home, signal });
    Object.assign(this, { engine, pid, address: engine.address });
  }

  /** Starts it with the present image, and with nothing of a run that was killed. */
  async open(signal) {
    const leftovers = await readdir(join(home.data, 'root', 'containers')).catch(() => []);
    await this.start(signal);
    await this.removeContainers();
    await removeCgroups(leftovers);
    if (existsSync(IMAGE_ARCHIVE)) await this.loadImage();
    if (await findImage(this.engine)) return writeFile(IMAGE_STAMP, imageTag());
    await rm(IMAGE_STAMP, { force: true });
    throw new Error("The suite's engine has lost the sandbox image. The next run copies it again.");
  }

  kill() {
    process.kill(this.pid, 'SIGKILL');
  }

  /** The IDs of all, running or not. */
  async containers() {
    const { docker } = this.engine;
    const ids = [];
    for (const { Id } of await docker.listContainers({ all: true })) {
      // Docker 20.10 may go on listing a container that it removed as it started.
      const answer = await docker
        .getContainer(Id)
        .inspect()
        .catch((error) => error);
      if (answer.statusCode !== 404) ids.push(Id);
    }
    return ids;
  }

  async close() {
    if (!this.engine) return;
    // It may be down, in the middle of its fault; the next run then clears what is left.
    await this.removeContainers().catch(() => undefined);
    await engines.stopPrivateEngine(this.pid, home);
  }

  async removeContainers() {
    for (const id of await this.containers()) {
      // One that is removing itself refuses.
      const container = this.engine.docker.getContainer(id);
      await container.remove({ force: true }).catch(() => undefined);
    }
  }

  async loadImage() {
    const { docker } = this.engine;
    say('Loading the sandbox image');
    await followProgress(await docker.loadImage(createReadStream(IMAGE_ARCHIVE), { quiet: true }));
    await rm(IMAGE_ARCHIVE);
    for (const { Id, RepoTags } of await docker.listImages()) {
      if (!RepoTags?.includes(imageTag())) await docker.getImage(Id).remove({ force: true });
    }
  }
}

/** Control groups are in no namespace of the suite's, and so outlive it. */
async function removeCgroups(containerIds) {
  for (const controller of ['', ...(await readdir(CGROUPS))]) {
    for (const id of containerIds) {
      await rmdir(join(CGROUPS, controller, 'docker', id)).catch(() => undefined);
    }
  }
}
