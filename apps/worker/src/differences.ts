import type { WorkerReport, WorkerStatus } from '#libs/jobs';

type Toolchain = Pick<WorkerReport, 'id' | 'sandbox' | 'versions'>;

/** Node runs no submitted program, so its version decides no verdict. */
function traitsOf({ sandbox, versions }: Toolchain): Map<string, string> {
  const tools = Object.entries(versions).filter(([name]) => name !== 'Node');
  return new Map([['The sandbox', sandbox], ...tools]);
}

/** Where more of the site's workers have something else than have what this one has, or as many. */
export function differencesOf(own: Toolchain, fleet: readonly WorkerStatus[]): string[] {
  const others = fleet.filter(({ id, isLost }) => id !== own.id && !isLost).map(traitsOf);
  return [...traitsOf(own)].flatMap(([name, value]) => {
    const counts = new Map([[value, 1]]);
    for (const other of others.flatMap((traits) => traits.get(name) ?? []))
      counts.set(other, (counts.get(other) ?? 0) + 1);
    const alike = counts.get(value) ?? 1;
    return [...counts]
      .filter(([other, count]) => other !== value && count >= alike)
      .map(([other]) => `${name} is ${value} here, but ${other} on other workers.`);
  });
}
