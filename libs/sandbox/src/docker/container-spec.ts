import { hostname } from 'node:os';
import type Docker from 'dockerode';
import { type Role, ROLES, scratchOptions } from '../command.js';

export const OWNER_LABEL = 'epm.owner';

/** Two commands' processes, their keepers and the runner. */
const MAX_TASKS = 160;

export interface ContainerPlan {
  image: string;
  name: string;
  core: number;
  /** Whether the engine can pin; the runner pins itself in any case. */
  cpuset: boolean;
  hasCgroupV2: boolean;
  isSnap: boolean;
  firstUid: number;
  memoryBytes: number;
  labels?: Record<string, string>;
}

export function containerSpec(plan: ContainerPlan): Docker.ContainerCreateOptions {
  const scratch = (role: Role): string => `rw,exec,nosuid,nodev,${scratchOptions(role)}`;
  return {
    Image: plan.image,
    Cmd: ['users', '/box', String(plan.firstUid), String(plan.core)],
    Hostname: 'sandbox',
    Labels: { ...plan.labels, [OWNER_LABEL]: `${hostname()}:${process.pid}` },
    // With StdinOnce and AutoRemove, a worker's death closes the runner's input and ends the container.
    OpenStdin: true,
    StdinOnce: true,
    AttachStdin: true,
    AttachStdout: true,
    AttachStderr: true,
    NetworkDisabled: true,
    HostConfig: {
      AutoRemove: true,
      // An engine may be set up with other defaults. The runner must be PID 1, and see its own
      // cgroup to count CPU time and kills, which under v1 it does anyway.
      Init: false,
      ...(plan.hasCgroupV2 && { CgroupnsMode: 'private' }),
      NetworkMode: 'none',
      IpcMode: 'none',
      ReadonlyRootfs: true,
      CapDrop: ['ALL'],
      // To become each command's user, and to fill and empty that user's directory.
      CapAdd: ['SETUID', 'SETGID', 'CHOWN', 'DAC_OVERRIDE', 'FOWNER'],
      // Under this option, AppArmor keeps the snap's engine from starting any program. The runner
      // sets the same flag as it starts.
      SecurityOpt: plan.isSnap ? [] : ['no-new-privileges'],
      Memory: plan.memoryBytes,
      MemorySwap: plan.memoryBytes,
      PidsLimit: MAX_TASKS,
      CpusetCpus: plan.cpuset ? String(plan.core) : '',
      Tmpfs: Object.fromEntries(ROLES.map((role) => [`/box/${role}`, scratch(role)])),
      LogConfig: { Type: 'none', Config: {} },
    },
  };
}
