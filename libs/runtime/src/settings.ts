import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { HostFault } from '#libs/errors';

function wholeNumber(least: number, most: number): z.ZodType<number, string> {
  const error = `a whole number from ${least} to ${most}`;
  return z
    .string()
    .regex(/^\d+$/, { error, abort: true })
    .transform(Number)
    .refine((number) => number >= least && number <= most, { error });
}

function oneOf<const T extends readonly string[]>(values: T): z.ZodType<T[number], string> {
  return z.enum(values, { error: `one of ${values.join(', ')}` });
}

function url(...schemes: string[]): z.ZodType<string, string> {
  const starts = schemes.map((scheme) => `${scheme}://`);
  const isValid = (text: string): boolean =>
    URL.canParse(text) && starts.some((start) => text.startsWith(start));
  return z.string().refine(isValid, { error: `a URL that starts with ${starts.join(' or ')}` });
}

/** A bare #, / or ? ends a password early, and a bare % cannot be decoded. */
function hasEncodedPassword(text: string): boolean {
  const credentials = /^rediss?:\/\/(.*)@/.exec(text)?.[1] ?? '';
  try {
    decodeURIComponent(credentials);
    return !/[#/?]/.test(credentials);
  } catch {
    return false;
  }
}

const proxySchema = z.union([
  z.ipv4(),
  z.ipv6(),
  z.cidrv4(),
  z.cidrv6(),
  z.enum(['loopback', 'linklocal', 'uniquelocal']),
]);
const proxies = z
  .string()
  .transform((text) => text.split(/[\s,]+/))
  .refine((words) => words.every((word) => proxySchema.safeParse(word).success), {
    error: 'a list of IP addresses, subnets, loopback, linklocal or uniquelocal',
  });

const environmentSchema = z.object({
  EPM_DATA: z.string().optional(),
  EPM_HOST: z.string().default('127.0.0.1'),
  EPM_PORT: wholeNumber(0, 65_535).default(8080),
  EPM_URL: url('http', 'https').optional(),
  EPM_REDIS_URL: url('redis', 'rediss', 'unix')
    .refine(hasEncodedPassword, { error: 'a URL whose password is percent-encoded, as %23 for #' })
    .optional(),
  EPM_REDIS_CA: z.string().optional(),
  EPM_REDIS_SERVER_NAME: z.hostname('a host name').optional(),
  EPM_SMTP_URL: url('smtp', 'smtps').optional(),
  EPM_MAIL_FROM: z
    .string()
    .regex(/^[^\r\n]+@[^\r\n]+$/, 'an email address')
    .optional(),
  EPM_CHECK_IP: oneOf(['on', 'off']).default('on'),
  EPM_TRUST_PROXY: proxies.default([]),
  EPM_MAX_EMAILS: wholeNumber(1, 100).default(3),
  EPM_MAX_GUESTS: wholeNumber(0, 1000).default(10),
  EPM_MAX_MEMBERS: wholeNumber(1, 1000).default(3),
  EPM_QUOTA_MB: wholeNumber(1, 10_000_000).default(1024),
  EPM_TERMINAL_IDLE_SECONDS: wholeNumber(1, 3600).default(120),
  EPM_TERMINAL_SECONDS: wholeNumber(1, 3600).default(600),
  EPM_SANDBOX: oneOf(['auto', 'docker', 'bubblewrap', 'none']).default('auto'),
  EPM_ENGINE_WAIT_SECONDS: wholeNumber(0, 3600).default(120),
  EPM_SUBMIT_RATE: wholeNumber(0, 1_000_000).default(20),
  EPM_MAX_BACKLOG: wholeNumber(0, 10_000_000).default(10_000),
  EPM_SWEEPER: oneOf(['on', 'off']).default('on'),
  EPM_METRICS_TOKEN: z.string().min(16, 'at least 16 characters long').optional(),
  EPM_WORKER_PORT: wholeNumber(0, 65_535).optional(),
  EPM_DRAIN_SECONDS: wholeNumber(0, 3600).default(10),
  EPM_KEEP_OUTPUT_DAYS: wholeNumber(0, 36_500).default(30),
  EPM_JOBS_PER_SANDBOX: wholeNumber(1, 1_000_000).default(500),
  EPM_LOG_LEVEL: oneOf(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
});

export const SETTING_NAMES: readonly string[] = Object.keys(environmentSchema.shape);

export type Settings = z.infer<typeof environmentSchema> & { EPM_DATA: string };

/** A variable set to nothing counts as unset. Values are not quoted back: URLs hold passwords. */
export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const given = Object.entries(env).flatMap(([name, value]) =>
    value?.trim() ? [[name, value.trim()]] : [],
  );
  const result = environmentSchema.safeParse(Object.fromEntries(given));
  if (!result.success) {
    const faults = result.error.issues.map(
      ({ path, message }) => `${path.join()} must be ${message}.`,
    );
    throw new HostFault(faults.join(' '));
  }
  const data =
    result.data.EPM_DATA ?? join(env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'epm');
  return { ...result.data, EPM_DATA: resolve(data), EPM_REDIS_URL: redisUrlOf(result.data) };
}

/** With the settings for TLS in its query, so that one string is all that a connection needs. */
function redisUrlOf(settings: z.infer<typeof environmentSchema>): string | undefined {
  const { EPM_REDIS_URL: given, EPM_REDIS_CA: ca, EPM_REDIS_SERVER_NAME: name } = settings;
  if (!given?.startsWith('redis') || !(ca || name)) return given;
  if (!given.startsWith('rediss://')) {
    throw new HostFault(
      `${ca ? 'EPM_REDIS_CA' : 'EPM_REDIS_SERVER_NAME'} is set, but EPM_REDIS_URL does not ask ` +
        'for TLS. Start it with rediss://.',
    );
  }
  const secured = new URL(given);
  if (ca) secured.searchParams.set('ca', resolve(ca));
  if (name) secured.searchParams.set('servername', name);
  return secured.href;
}

export function requireRedisUrl(settings: Settings): string {
  if (settings.EPM_REDIS_URL) return settings.EPM_REDIS_URL;
  throw new HostFault(
    'Set EPM_REDIS_URL to the Redis that gateways and workers share, or run "epm serve", ' +
      'which starts its own.',
  );
}
