import { defineCommand, flagName } from './arguments.js';
import { BROWSER_FLAGS } from './plan-flags.js';

export default defineCommand({
  usage: '[options]',
  positionals: 0,
  flags: BROWSER_FLAGS,
  async run(flags) {
    (await import('../agent/mcp.js')).serve(flags, asWords);
    return new Promise<number>((resolve) => process.stdin.on('close', () => resolve(0)));
  },
});

/** With `=`, a value that begins with a dash stays a value. */
function asWords(flags: object): string[] {
  return Object.entries(flags).flatMap(([key, value]) =>
    value === true ? `--${flagName(key)}` : typeof value === 'string' ? `--${flagName(key)}=${value}` : [],
  );
}
