import { destination, type Logger, pino } from 'pino';
import pretty from 'pino-pretty';
import type { Settings } from './settings.js';

export type { Logger };

/** Logs to standard error: lines of JSON, or plain lines on a terminal. */
export function createLogger(role: string, level: Settings['EPM_LOG_LEVEL']): Logger {
  const stream = process.stderr.isTTY
    ? pretty({ destination: 2, sync: true, singleLine: true, ignore: 'pid,hostname' })
    : destination({ dest: 2, sync: true });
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
