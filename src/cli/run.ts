import { loadPlan } from '../config/load.js';
import { Run } from '../runner/run.js';
import { defineCommand } from './arguments.js';
import { interruption } from './interruption.js';
import { PLAN_FLAGS } from './plan-flags.js';

export default defineCommand({
  usage: '[files…] [options]',
  positionals: Infinity,
  flags: PLAN_FLAGS,
  run: (flags, files) => new Run(loadPlan(flags), files).execute(interruption()),
});
