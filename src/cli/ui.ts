import { withSettings } from '../config/settings.js';
import { serveUi } from '../ui/server.js';
import { Workspace } from '../ui/workspace.js';
import { defineCommand, numberFlag } from './arguments.js';
import { interruption } from './interruption.js';
import { openInBrowser } from './open-in-browser.js';
import { PLAN_FLAGS } from './plan-flags.js';
import { planForFiles } from './plan-for-files.js';

export default defineCommand({
  usage: '[files…] [options]',
  positionals: Infinity,
  takes: 'paths',
  flags: {
    port: { value: 'N', help: 'The port on 127.0.0.1. Default: a free one' },
    noOpen: { help: 'Print the address, and open no browser.' },
    ...PLAN_FLAGS,
    trace: { ...PLAN_FLAGS.trace, help: 'When a trace has the page at each step: off, retry or on. Default: on' },
    slow: { value: 'MS', help: 'Wait this long before each step.' },
  },
  async run({ port, noOpen, ...flags }, files) {
    const wanted = numberFlag('--port', port, 0, 65_535) ?? 0;
    const load = () =>
      withSettings(planForFiles({ trace: 'on', ...flags }, files), ({ debug }) => ({
        debug: { ...debug, hasUi: true, atPause: true },
      }));
    const interrupted = interruption();
    const workspace = new Workspace(load, files);
    const server = await serveUi(workspace, wanted);
    console.log(`Selenaut's UI is at ${server.url}\nWhoever has this address can run code as you. Ctrl-C ends it.`);
    if (!noOpen) void openInBrowser(server.url);
    await workspace.work(interrupted).finally(() => server.stop());
    return 130;
  },
});
