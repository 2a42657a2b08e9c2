import { hostname } from 'node:os';
import { findEngine } from '../../libs/sandbox/src/docker/engine.js';

/** The containers, running or not, that the process `pid` made. */
export async function containersOf(pid) {
  const { docker } = await findEngine(process.env);
  return docker.listContainers({
    all: true,
    filters: { label: [`epm.owner=${hostname()}:${pid}`] },
  });
}
