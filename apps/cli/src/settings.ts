import { readSettings, type Settings } from '#libs/runtime';

export interface SandboxFlag {
  sandbox?: string;
}

/** The environment's settings, with the command line's on top. */
export function settingsWith({ sandbox }: SandboxFlag = {}): Settings {
  return readSettings({ ...process.env, EPM_SANDBOX: sandbox ?? process.env.EPM_SANDBOX });
}
