#!/usr/bin/env node
// This file keeps to old syntax, so that an old Node prints one clear line, not a syntax error.
import { readFileSync } from 'fs';
import { nodeComplaint } from '../../../setup/node-version.js';

const manifest = readFileSync(new URL('../../../../package.json', import.meta.url), 'utf8');
const { engines } = JSON.parse(manifest) as { engines: { node: string } };
const complaint = nodeComplaint(process.versions.node, engines.node);

if (complaint) {
  console.error(complaint);
  process.exitCode = 2;
} else {
  void import('./run.js');
}
