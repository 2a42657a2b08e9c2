import type { Command } from 'commander';
import type { Lazy } from './common.js';

export function addFleetCommands(_program: Command, _lazy: Lazy): void {}
