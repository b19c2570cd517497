import { describePlan } from '../config/describe.js';
import { loadPlan } from '../config/load.js';
import { defineCommand } from './arguments.js';
import { PLAN_FLAGS } from './plan-flags.js';

export default defineCommand({
  usage: '[options]',
  positionals: 0,
  flags: PLAN_FLAGS,
  run(flags) {
    console.log(describePlan(loadPlan(flags)));
    return 0;
  },
});
