export { derivedId, type Id, idSchema, randomId, sha256 } from './ids.js';
export { type Email, emailSchema, type Name, nameSchema, parseEmail, parseName } from './names.js';
export { formatTime, parseTime, timeSchema } from './times.js';
