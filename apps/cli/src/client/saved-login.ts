import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { hasCode, Refusal } from '#libs/errors';
import { parseJson } from '#libs/text';
import { settingsWith } from '../settings.js';

const loginSchema = z.object({ url: z.string(), token: z.string() });
export type Login = z.infer<typeof loginSchema>;

function loginPath(): string {
  return join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'epm', 'login.json');
}

export function siteUrl(text: string): string {
  if (!URL.canParse(text) || !/^https?:\/\//i.test(text)) {
    throw new Refusal(
      'invalid',
      `${text} is not a site's URL: it must start with http:// or https://.`,
    );
  }
  const { origin, pathname } = new URL(text);
  return origin + pathname.replace(/\/+$/, '');
}

export async function saveLogin(login: Login): Promise<void> {
  const path = loginPath();
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  await writeFile(`${path}.${process.pid}`, `${JSON.stringify(login)}\n`, { mode: 0o600 });
  await rename(`${path}.${process.pid}`, path);
}

async function savedLogin(): Promise<Login | null> {
  try {
    return parseJson(await readFile(loginPath()), loginPath(), loginSchema);
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return null;
    throw error;
  }
}

/** EPM_URL and EPM_TOKEN come first. A saved token goes only to the site that it was saved for. */
export async function currentLogin(): Promise<Login> {
  const { EPM_URL, EPM_PORT } = settingsWith();
  const given = process.env.EPM_TOKEN?.trim();
  const saved = EPM_URL && given ? null : await savedLogin();
  const url = siteUrl(EPM_URL ?? saved?.url ?? `http://127.0.0.1:${EPM_PORT}`);
  const token = given || (saved?.url === url ? saved.token : undefined);
  if (token) return { url, token };
  throw new Refusal(
    'unauthenticated',
    `You are not signed in. Run "epm login ${url}", or set EPM_URL and EPM_TOKEN.`,
  );
}
