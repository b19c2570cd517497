import { parseArgs } from 'node:util';
import { SetupError } from '../support/errors.js';
import { unknownName } from '../support/nearest.js';

export interface FlagSpec {
  /** The placeholder in the help. A flag without one is a switch. */
  value?: string;
  multiple?: true;
  /** For a number that may be left out. */
  implied?: string;
  help: string;
}

type Values<Specs> = {
  [K in keyof Specs]?: Specs[K] extends { multiple: true }
    ? string[]
    : Specs[K] extends { value: string }
      ? string
      : boolean;
};

type Takes = 'paths' | 'page';

export interface Command<Specs extends Record<string, FlagSpec> = Record<string, FlagSpec>> {
  /** What follows the command's name in the help. */
  usage: string;
  /** The most arguments it takes besides flags. */
  positionals: number;
  /** What those are, if they must be found from a subfolder: all paths, or a URL or a file. It may depend on the action, which comes first. */
  takes?: Takes | Record<string, Takes>;
  /** It works in the folder where it is called, even if that is inside a project. */
  staysInFolder?: true;
  /** Flags that are not its own are no error, and arrive among the other arguments. */
  passesOnOthers?: true;
  /** Keys are in camel case: `baseUrl` is `--base-url`. */
  flags: Specs;
  /** Gives the exit code. */
  run(flags: Values<Specs>, positionals: string[]): Promise<number> | number;
}

export function defineCommand<const Specs extends Record<string, FlagSpec>>(command: Command<Specs>): Command<Specs> {
  return command;
}

export const flagName = (key: string) => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export function parseArguments(
  command: Command,
  args: string[],
): { flags: Values<Record<string, FlagSpec>>; positionals: string[] } {
  if (command.passesOnOthers) {
    const { own, others } = splitOwn(command, args);
    return { flags: parseArguments({ ...command, passesOnOthers: undefined }, own).flags, positionals: others };
  }
  const specs = Object.entries(command.flags);
  const options = Object.fromEntries(
    specs.map(([key, { value, multiple = false }]) => [
      flagName(key),
      { type: value ? ('string' as const) : ('boolean' as const), multiple },
    ]),
  );
  const { values, positionals, tokens } = parseArgs({
    args: withImplied(command, args),
    options,
    allowPositionals: true,
    strict: false,
    tokens: true,
  });
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const type = Object.hasOwn(options, token.name) ? options[token.name]!.type : undefined;
    if (!type)
      throw new SetupError(
        unknownName(
          'flag',
          token.rawName,
          Object.keys(options).map((name) => `--${name}`),
        ),
      );
    if (type === 'boolean' && token.value !== undefined) throw new SetupError(`${token.rawName} takes no value.`);
    if (type === 'string' && (token.value === undefined || (!token.inlineValue && token.value.startsWith('--'))))
      throw new SetupError(`${token.rawName} needs a value.`);
  }
  if (positionals.length > command.positionals)
    throw new SetupError(`Unexpected argument ${JSON.stringify(positionals[command.positionals])}.`);
  const flags = Object.fromEntries(
    specs.flatMap(([key]) => (flagName(key) in values ? [[key, values[flagName(key)]]] : [])),
  );
  return { flags: flags as Values<Record<string, FlagSpec>>, positionals };
}

/** `--bail a.spec.ts` is `--bail=1 a.spec.ts`. */
function withImplied({ flags }: Command, args: string[]): string[] {
  return args.map((arg, at) => {
    const implied = Object.entries(flags).find(([key]) => arg === `--${flagName(key)}`)?.[1].implied;
    return implied && !/^-?[\d.]*\d$/.test(args[at + 1] ?? '') ? `${arg}=${implied}` : arg;
  });
}

function splitOwn({ flags }: Command, args: string[]): { own: string[]; others: string[] } {
  const [own, others, rest]: [string[], string[], string[]] = [[], [], [...args]];
  while (rest.length > 0 && rest[0] !== '--') {
    const arg = rest.shift()!;
    const spec = Object.entries(flags).find(([key]) => arg.split('=')[0] === `--${flagName(key)}`)?.[1];
    if (!spec) others.push(arg);
    else own.push(arg, ...rest.splice(0, spec.value && !arg.includes('=') ? 1 : 0));
  }
  // What follows `--` is all for the other program, even if it has a name of ours.
  return { own, others: [...others, ...rest.slice(1)] };
}

export function columns(rows: [string, string][]): string {
  const width = rows.reduce((most, [left]) => Math.max(most, left.length), 0);
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`.trimEnd()).join('\n');
}

export function helpFor(name: string, summary: string, { usage, flags }: Command): string {
  const rows = Object.entries(flags).map(([key, { value, help }]): [string, string] => [
    `--${flagName(key)}${value ? ` ${value}` : ''}`,
    help,
  ]);
  return [`Usage: selenaut ${name} ${usage}`.trimEnd(), summary, ...(rows.length > 0 ? [columns(rows)] : [])].join(
    '\n\n',
  );
}

export function numberFlag(
  flag: string,
  text: string | undefined,
  least: number,
  most: number,
  kind: 'whole' | 'fraction' = 'whole',
): number | undefined {
  if (text === undefined) return undefined;
  if ((kind === 'whole' ? /^\d+$/ : /^\d*\.?\d+$/).test(text) && Number(text) >= least && Number(text) <= most)
    return Number(text);
  throw new SetupError(
    `${flag}: The value must be a ${kind === 'whole' ? 'whole ' : ''}number from ${least} to ${most}, not ${JSON.stringify(text)}.`,
  );
}
