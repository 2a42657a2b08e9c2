import { MAIL_ADVICE, MAIL_HEADLINES, probeMailServer } from '#libs/accounts';
import { HostFault, messageOf } from '#libs/errors';
import { PrivateRedis, probeRedis } from '#libs/jobs';
import { Compiler, hasTex, LANGUAGES, selfTest, startProvenPool } from '#libs/judge';
import { type Settings, withClosers } from '#libs/runtime';
import { chooseProvider, describeHostSettings, type SandboxPool } from '#libs/sandbox';
import { DATA_FORMAT, findMountFaults, requireWritable, Store } from '#libs/store';
import { printable } from '#libs/text';
import { EXIT } from '../exit-status.js';
import { type SandboxFlag, settingsWith } from '../settings.js';
import { paint, print, printJson, showStatus, tell } from '../terminal/output.js';

const NEXT_LINE = `\n${' '.repeat(19)}`;

/** Looks without making a site where there is none yet. */
async function checkData(root: string): Promise<string> {
  const faults = await findMountFaults(root);
  if (faults.length > 0)
    throw new Error(`${root} is on NFS with options that do not suit. ${faults.join(' ')}`);
  if (await Store.holdsSite(root)) {
    await Store.open(root);
    return `${root}, format ${DATA_FORMAT}`;
  }
  await requireWritable(root);
  return `${root} holds no site yet; one can be made there`;
}

async function checkRedis({ EPM_REDIS_URL: url }: Settings): Promise<string> {
  if (url) {
    const { name, version, warning } = await probeRedis(url).catch((cause: unknown) => {
      if (cause instanceof HostFault) throw cause;
      throw new Error(`${messageOf(cause)}. Start Redis, or correct EPM_REDIS_URL.`, { cause });
    });
    return `${name} ${version} answers at EPM_REDIS_URL${warning ? `. ${warning}` : ''}`;
  }
  const redis = await PrivateRedis.start();
  const { name, version } = await probeRedis(redis.url).finally(() => redis.stop());
  return `${name} ${version} is installed; "epm serve" starts its own`;
}

async function checkMail(url: string, root: string): Promise<string> {
  const store = (await Store.holdsSite(root)) ? await Store.open(root) : null;
  // Only a real mail meets a refusal of the sender, so the site's last word on that counts too.
  const isWaiting = store && (await store.mails.ids('waiting')).length > 0;
  const known = isWaiting ? await store.mails.trouble() : null;
  const fault = (await probeMailServer(url)) ?? (known?.kind === 'refusing' ? known : null);
  if (!fault || fault.kind === 'address') return 'the server at EPM_SMTP_URL answers';
  const { kind, cause } = fault;
  throw new Error(`${MAIL_HEADLINES[kind]}: ${cause.replace(/\.$/, '')}. ${MAIL_ADVICE[kind]}`);
}

export function doctor(flags: SandboxFlag & { json?: boolean }): Promise<number> {
  return withClosers(async (closers) => {
    const settings = settingsWith(flags);
    const checks: { name: string; ok: boolean; detail: string }[] = [];
    async function check(name: string, work: () => Promise<string>): Promise<void> {
      showStatus(`Checking ${name}`);
      const [ok, detail] = await work().then(
        (found) => [true, found] as const,
        (error: unknown) => [false, messageOf(error)] as const,
      );
      checks.push({ name, ok, detail });
      const mark = ok ? paint('green', 'ok  ') : paint('red', 'FAIL');
      if (!flags.json)
        print(`${mark}  ${name.padEnd(12)} ${printable(detail).replaceAll('\n', NEXT_LINE)}`);
    }

    await check('Data', () => checkData(settings.EPM_DATA));
    await check('Redis', () => checkRedis(settings));
    const { EPM_SMTP_URL: smtpUrl } = settings;
    if (smtpUrl) await check('Mail', () => checkMail(smtpUrl, settings.EPM_DATA));
    const pools: SandboxPool[] = [];
    await check('Sandbox', async () => {
      const request = { choice: settings.EPM_SANDBOX, env: process.env, hidden: [], report: tell };
      const provider = await chooseProvider(request);
      const pool = await startProvenPool(provider, {
        slots: 1,
        jobsPerSandbox: 100,
        onWarning: tell,
      });
      closers.add(() => pool.close());
      pools.push(pool);
      const notes = [await pool.use(describeHostSettings)];
      if (!(await pool.use(hasTex))) notes.push('TeX is not installed; "epm setup" installs it.');
      return [`${provider.description}.`, ...notes].join(' ');
    });
    for (const pool of pools) {
      const compiler = new Compiler(pool.provider.identity);
      for (const language of LANGUAGES) {
        const remedy = `Run "epm setup" to install ${language.version[0] ?? language.name}.`;
        await check(language.name, () =>
          pool
            .use((sandbox) => selfTest(sandbox, compiler, language))
            .catch((cause: unknown) => {
              throw new Error(`${messageOf(cause).trim()}. ${remedy}`, { cause });
            }),
        );
      }
    }

    const ok = checks.every((result) => result.ok);
    if (flags.json) printJson({ ok, checks });
    return ok ? EXIT.success : EXIT.fault;
  });
}
