// The entry point of the npm scripts and of `epm setup`. This file and node-version.js keep to old
// syntax, so that an old Node prints one clear line, not a syntax error.
import { readFileSync } from 'fs';
import { nodeComplaint } from './node-version.js';

const manifest = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const complaint = nodeComplaint(process.versions.node, manifest.engines.node);

if (complaint) {
  console.error(complaint);
  process.exitCode = 2;
} else {
  import('./commands.js')
    .then((commands) => commands.main(process.argv.slice(2)))
    .then((status) => process.exit(status));
}
