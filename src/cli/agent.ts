import { buffer } from 'node:stream/consumers';
import { ask, start } from '../agent/client.js';
import type { Answer } from '../agent/messages.js';
import type { Flags } from '../config/flags.js';
import { SetupError } from '../support/errors.js';
import { unknownName } from '../support/nearest.js';
import { decodeText } from '../support/text-file.js';
import { defineCommand, flagName } from './arguments.js';
import { interruption } from './interruption.js';
import { BROWSER_FLAGS, PLAN_FLAGS, STARTING_FLAGS } from './plan-flags.js';

const FLAGS = {
  test: { value: 'NAME', help: 'For start: run this test, and stay at its failure or end. Class.method or FILE:LINE.' },
  ...STARTING_FLAGS,
  screenshot: { help: 'For look: take a screenshot too, and give its path.' },
  out: { ...PLAN_FLAGS.out, help: 'For failures: the report folder.' },
  ...BROWSER_FLAGS,
  headless: { help: 'Show no window, which is the default.' },
} as const;

type Given = Flags & Partial<Record<'test' | 'state' | 'after', string> & Record<'screenshot' | 'headless', boolean>>;

interface Action {
  run(flags: Given, args: string[]): Promise<Answer>;
  /** The most arguments. */
  most: number;
  /** If it needs one. */
  example?: string;
  flags?: string[];
}

const ACTIONS: Record<string, Action> = {
  start: {
    most: 1,
    flags: ['test', 'state', 'after', 'headless', ...Object.keys(BROWSER_FLAGS)],
    run: ({ test, after, state, headless, ...flags }, [url]) =>
      start({ url, test: test ?? after, state, flags: { ...flags, headed: flags.headed === true && !headless } }),
  },
  look: {
    most: 1,
    flags: ['screenshot'],
    run: ({ screenshot }, [locator]) => ask({ type: 'look', locator, screenshot }),
  },
  find: {
    most: Infinity,
    example: 'find "Add to cart"',
    run: (_, words) => ask({ type: 'find', text: words.join(' ') }),
  },
  do: {
    most: 1,
    example: 'do "await page.save.click()"',
    run: async (_, [code]) =>
      ask({ type: 'do', code: code === '-' ? decodeText(await buffer(process.stdin), 'Standard input') : code! }),
  },
  failures: {
    most: 0,
    flags: ['out', 'config', 'job'],
    run: async (flags) => (await import('../agent/failures.js')).failures(flags),
  },
  verify: { most: Infinity, example: 'verify specs/cart.spec.ts', flags: Object.keys(BROWSER_FLAGS), run: verify },
  stop: { most: 0, run: () => ask({ type: 'stop' }) },
};

export default defineCommand({
  usage: 'start [URL] | look [LOCATOR] | find TEXT | do CODE | failures | verify FILES | stop [options]',
  positionals: Infinity,
  takes: { start: 'page', verify: 'paths' },
  flags: FLAGS,
  async run(flags, [name = '', ...args]) {
    if (!Object.hasOwn(ACTIONS, name)) throw new SetupError(unknownName('agent command', name, Object.keys(ACTIONS)));
    const action = ACTIONS[name]!;
    const foreign = Object.keys(flags).find((key) => !action.flags?.includes(key));
    if (foreign) throw new SetupError(`--${flagName(foreign)} is not for agent ${name}.`);
    if (args.length > action.most)
      throw new SetupError(
        `Unexpected argument ${JSON.stringify(args[action.most])}.${action.most > 0 ? ' Put quotes around a text with spaces.' : ''}`,
      );
    if (action.example && !args[0]?.trim())
      throw new SetupError(`agent ${name} needs an argument, as in: selenaut agent ${action.example}`);
    const { code, text } = await action.run(flags, args);
    (code === 2 ? console.error : console.log)(text);
    return code;
  },
});

async function verify(flags: Flags, files: string[]): Promise<Answer> {
  const [{ verify }, { planForFiles }] = await Promise.all([
    import('../agent/verify/verify.js'),
    import('./plan-for-files.js'),
  ]);
  return verify((more) => planForFiles({ ...flags, ...more }, files), files, interruption());
}
