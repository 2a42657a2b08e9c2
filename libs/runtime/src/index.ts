export { Closers, stopRequested, withClosers } from './lifetime.js';
export { createLogger, frameworkLogger, logDestination, type Logger } from './logger.js';
export { readSettings, requireRedisUrl, SETTING_NAMES, type Settings } from './settings.js';
export { inTime, Routine } from './routine.js';
export { EPM_VERSION } from './version.js';
