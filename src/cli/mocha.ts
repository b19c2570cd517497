import { runMocha } from '../adapter/run-mocha.js';
import { defineCommand } from './arguments.js';
import { interruption } from './interruption.js';
import { PLAN_FLAGS } from './plan-flags.js';

const { job, baseUrl, browser, grid, shard, out, build, headed, failOnFlaky, noHistory, trace, video } = PLAN_FLAGS;

export default defineCommand({
  usage: "[options] [Mocha's arguments]",
  positionals: Infinity,
  staysInFolder: true,
  passesOnOthers: true,
  flags: {
    steady: { help: 'Make click, sendKeys and clear wait and aim, and find a redrawn element again.' },
    browser: { ...browser, help: 'Give every Builder this browser.' },
    grid: { ...grid, help: 'Send every Builder to this Grid.' },
    headed: { ...headed, help: "With --browser, show the browser's window." },
    shard: { ...shard, help: 'Run part I of N of the spec files.' },
    ...{ build, out, failOnFlaky, noHistory, trace, video, baseUrl, job },
    selenautConfig: { ...PLAN_FLAGS.config, help: `${PLAN_FLAGS.config.help}, if it exists. --config is Mocha's.` },
  },
  run: ({ steady = false, selenautConfig, ...flags }, mochaArgs) =>
    runMocha({ flags: { ...flags, config: selenautConfig }, steady, args: mochaArgs, interrupted: interruption() }),
});
