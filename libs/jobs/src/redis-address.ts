import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import type { RedisOptions } from 'ioredis';
import { HostFault, messageOf } from '#libs/errors';
import { decodeText } from '#libs/text';

const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;
const DER_SEQUENCE = Buffer.from([0x30, 0x82]);

/** Node passes over what it cannot read in silence, so each certificate is parsed here. */
export function readAuthorities(path: string): string[] {
  try {
    const bytes = readFileSync(path);
    if (bytes.subarray(0, 2).equals(DER_SEQUENCE)) return [new X509Certificate(bytes).toString()];
    const blocks = decodeText(bytes, 'it').text.match(PEM_CERTIFICATE);
    if (!blocks) throw new Error('it has no "BEGIN CERTIFICATE" block');
    return blocks.map((block) => new X509Certificate(block.replace(/\s*\n\s*/g, '\n')).toString());
  } catch (cause) {
    const reason = messageOf(cause).replace(/\.$/, '');
    throw new HostFault(`Cannot read a certificate from ${path} (EPM_REDIS_CA): ${reason}.`, {
      cause,
    });
  }
}

/** The settings for TLS arrive in the URL's query, as `ca` and `servername`. */
export function tlsOptionsOf(url: string): Pick<RedisOptions, 'tls'> {
  const { protocol, hostname, searchParams } = new URL(url);
  if (protocol !== 'rediss:') return {};
  const ca = searchParams.get('ca');
  // Node sends no server name unless it is given one, and an IP address may not be one.
  const name = searchParams.get('servername') ?? hostname.replace(/^\[|\]$/g, '');
  return {
    tls: { ...(ca && { ca: readAuthorities(ca) }), ...(!isIP(name) && { servername: name }) },
  };
}

const REMEDIES: [RegExp, string][] = [
  [/WRONGPASS|invalid password/, 'it refuses the user name or password in EPM_REDIS_URL'],
  [/NOAUTH/, 'it needs a password, as in redis://:PASSWORD@HOST in EPM_REDIS_URL'],
  [
    /ALTNAME_INVALID/,
    'its certificate is for another name; use that in EPM_REDIS_URL or EPM_REDIS_SERVER_NAME',
  ],
  [
    /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_SIGNATURE/,
    "its certificate is not trusted; name its authority's certificate in EPM_REDIS_CA",
  ],
  [/CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/, "its certificate is out of date by this host's clock"],
  [/CERTIFICATE_REQUIRED/, 'it asks for a client certificate; set its tls-auth-clients to no'],
  [/WRONG_VERSION_NUMBER|PACKET_LENGTH/, 'it does not speak TLS; use redis:// in EPM_REDIS_URL'],
];

/** Why a connection failed, with the remedy where waiting is none. */
export function describeRedisError(error: Error): string {
  if (error.name === 'AbortError') return 'it gave no answer in time';
  if (error instanceof AggregateError) return describeRedisError(error.errors[0] as Error);
  const signs = `${'code' in error ? String(error.code) : ''} ${error.message}`;
  const remedy = REMEDIES.find(([sign]) => sign.test(signs))?.[1];
  if (remedy) return `${remedy} (${error.message.trim()})`;
  return signs.includes('ECONNRESET')
    ? `${error.message} (if it speaks only TLS, use rediss:// in EPM_REDIS_URL)`
    : error.message;
}
