// Mocha's command line, as far as a report needs it for the command that runs one test again.

const TAKES_VALUE =
  /^(-[fgjnOrRstu]|--(conditions|config|env-file|exclude|experimental-loader|extension|f?grep|file|globals?|ignore|import|jobs|loader|node-option|package|reporter(-options?)?|require|retries|slow|spec|timeouts?|ui|watch-(files|ignore)))$/;
const SELECTS = /^(-[fgiw]|--(f?grep|invert|spec|watch))(=|$)/;

/** Leaves out the spec files, and the options that choose among tests or keep Mocha running. */
export function withoutSelection(args: string[]): string[] {
  const kept: string[] = [];
  for (let at = 0; at < args.length; at++) {
    const arg = args[at]!;
    const words = TAKES_VALUE.test(arg) && at + 1 < args.length ? [arg, args[++at]!] : [arg];
    if (arg.startsWith('-') && arg !== '--' && !SELECTS.test(arg)) kept.push(...words);
  }
  return kept;
}
