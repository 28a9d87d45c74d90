#!/usr/bin/env node
// The executable. It loads main.ts, which the build bundles apart.
import { loadCached } from '../storage/local/code-cache.js';
import type * as main from './main.js';

/** The commands that use most of the engine, and so leave the most useful cache. */
const JOBS = ['run', 'merge'];

const args = process.argv.slice(2);
const command = loadCached<typeof main>(COMMAND_BUNDLE);
const status = await command.exports.runCommand(args);
if (status === 0 && JOBS.includes(args[0]) && args.length > 2) command.save();
// An input that is still open must not keep the process alive.
process.stderr.write('', () => process.exit(status));
