import { destination, type DestinationStream, type Logger, pino } from 'pino';
import pretty from 'pino-pretty';
import type { Settings } from './settings.js';

export type { Logger };

/** Takes lines of JSON to standard error, where a terminal gets them as plain lines. */
export function logDestination(): DestinationStream {
  return process.stderr.isTTY
    ? pretty({ destination: 2, sync: true, singleLine: true, ignore: 'pid,hostname' })
    : destination({ dest: 2, sync: true });
}

export function createLogger(
  role: string,
  level: Settings['EPM_LOG_LEVEL'],
  stream = logDestination(),
): Logger {
  return pino({ name: role, level }, stream);
}

/** The shape of logger that Nest writes to. Its start-up chatter is for debugging only. */
export function frameworkLogger(
  logger: Logger,
): Record<'log' | 'warn' | 'error', (message: unknown) => void> {
  return {
    log: (message) => logger.debug(message),
    warn: (message) => logger.warn(message),
    error: (message) => logger.error(message),
  };
}
