import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HostFault } from '#libs/errors';
import { shellLine } from '#libs/text';
import { PACKAGE_ROOT } from '../package-root.js';
import { allowedCopy, bubblewrapUid } from './bubblewrap.js';

/** Apart from other faults, so that set-up can offer to make the change. */
export class BubblewrapConfined extends HostFault {
  /** What root must run. */
  readonly argv: readonly [string, ...string[]];
  /** The cause, and what that command changes. */
  readonly explanation: string;
  readonly remedy: string;

  constructor(words: string) {
    const script = join(PACKAGE_ROOT, 'setup', 'allow-bubblewrap.sh');
    const uid = String(bubblewrapUid());
    const explanation =
      'AppArmor gives bubblewrap no rights in its own user namespace, as on Ubuntu 24.04, so it ' +
      `cannot make a sandbox (${words}).\n` +
      `The remedy is a copy of bubblewrap, ${allowedCopy()}, that only the user with ID ${uid} can ` +
      'run, and a profile, /etc/apparmor.d/epm-bwrap, that gives those rights to that copy. The ' +
      'restriction stays on for the rest of this host.';
    const command = `${process.getuid?.() === 0 ? '' : 'sudo '}${shellLine(['sh', script, uid])}`;
    const remedy = `Give EPM a Docker engine (inside a container, only that helps), or run this and try again:\n  ${command}`;
    super(`${explanation}\n${remedy}`);
    this.argv = ['/bin/sh', script, uid];
    this.explanation = explanation;
    this.remedy = remedy;
  }
}

/** Bubblewrap's own first uses of its rights, and then the runner's. The first may name any error. */
const LACKS_RIGHTS =
  /Failed RTM_NEW|(setting up [ug]id map|Failed to make \/ slave|mounting |forking a keeper|dropping privileges).*(not permitted|Permission denied)/;
const LACKS_NAMESPACES = /creat\w+ (a )?new namespace/i;

/** Only Ubuntu's kernel has this setting. Without a fall-back profile, it denies the namespace itself. */
function isRestricted(): boolean {
  const setting = '/proc/sys/kernel/apparmor_restrict_unprivileged_userns';
  return existsSync(setting) && readFileSync(setting, 'utf8').trim() === '1';
}

export function diagnoseBubblewrap(lastWords: string, restricted = isRestricted): HostFault | null {
  const words = lastWords.replace(/^The sandbox stopped: /, '').trim();
  if (LACKS_RIGHTS.test(words)) return new BubblewrapConfined(words);
  if (LACKS_NAMESPACES.test(words)) {
    if (restricted()) return new BubblewrapConfined(words);
    return new HostFault(
      `This host lets bubblewrap make no user namespace (${words}). A container usually forbids ` +
        'them, and so does user.max_user_namespaces=0. Give EPM a Docker engine instead.',
    );
  }
  if (words.includes('Unknown option')) {
    return new HostFault(
      `This bubblewrap is too old (${words}). Install version 0.5 or later, or Docker.`,
    );
  }
  return null;
}
