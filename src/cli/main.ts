import { printable } from '../log/printable.js';
import { redact } from '../log/secrets.js';
import { ignore, SetupError, toError } from '../support/errors.js';
import { holdExitCode } from '../support/exit-code.js';
import { unknownName } from '../support/nearest.js';
import { packageVersion } from '../support/package.js';
import { columns, type Command, helpFor, parseArguments } from './arguments.js';
import { enterProject } from './project-root.js';

// Each is loaded only when it is asked for.
const COMMANDS: Record<string, [summary: string, load: () => Promise<{ default: unknown }>]> = {
  run: ['Run the specs and write the reports.', () => import('./run.js')],
  ui: ['Run, watch and debug tests in a page of your browser.', () => import('./ui.js')],
  mocha: ['Run an existing Mocha and selenium-webdriver suite, and write the reports.', () => import('./mocha.js')],
  stress: ['Draw out flaky tests, and say what makes them fail.', () => import('./stress.js')],
  list: ['Show the jobs, and the tests that a run would take.', () => import('./list.js')],
  config: ['Print the resolved settings, with secrets hidden.', () => import('./config.js')],
  report: ["Open the last run's report.", () => import('./report.js')],
  history: ['Show past runs, and how tests fared in them.', () => import('./history.js')],
  diff: ['Compare two images, and write the pixels that changed.', () => import('./diff.js')],
  baselines: ['List or remove the baselines that no test uses.', () => import('./baselines.js')],
  merge: ['Join the reports of shards into one.', () => import('./merge.js')],
  grid: ['Start a Selenium Grid on this machine, or show what one offers.', () => import('./grid.js')],
  doctor: ['Say which browsers, drivers and Grids work, and how to mend the rest.', () => import('./doctor.js')],
  record: ['Turn what you do in a browser into a spec.', () => import('./record.js')],
  pages: ['Write, check and repair page objects, and show what tests never touch.', () => import('./pages.js')],
  console: ['Try commands on a live browser.', () => import('./console.js')],
  agent: ['Let a coding agent look at pages, try lines, and verify tests.', () => import('./agent.js')],
  mcp: ['Offer the same as tools of an MCP server.', () => import('./mcp.js')],
  shot: ['Take a screenshot of a page, on one device or several.', () => import('./shot.js')],
  crawl: ["Follow a site's links, and report broken pages.", () => import('./crawl.js')],
  preview: ['Show the card that a shared link gets.', () => import('./preview.js')],
  images: ['Cut an image into nine parts, or join several.', () => import('./images.js')],
  convert: ['Turn Selenese files into class specs.', () => import('./convert.js')],
  extensions: ['List the extensions, and what each adds.', () => import('./extensions.js')],
  init: ['Write a small working project, or set up beside an existing suite.', () => import('./init.js')],
};

async function dispatch([name = '--help', ...args]: string[]): Promise<number> {
  if (name === '--version' || name === '-v') return print(packageVersion());
  if (['--help', '-h', 'help'].includes(name)) {
    if (args[0]) return dispatch([args[0], '--help']);
    const rows = Object.entries(COMMANDS).map(([each, [summary]]): [string, string] => [each, summary]);
    return print(
      `Usage: selenaut <command> [options]\n\n${columns(rows)}\n\nselenaut <command> --help lists a command's options.`,
    );
  }
  if (!Object.hasOwn(COMMANDS, name)) throw new SetupError(unknownName('command', name, Object.keys(COMMANDS)));
  const [summary, load] = COMMANDS[name]!;
  const command = (await load()).default as Command;
  const options = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (options.includes('--help') || options.includes('-h')) return print(helpFor(name, summary, command));
  const { flags, positionals } = parseArguments(command, args);
  return command.run(...enterProject(command, flags, positionals));
}

function print(text: string): number {
  console.log(text);
  return 0;
}

// A closed pipe, as after `| head`, must not end the run before it has cleaned up.
process.stdout.on('error', ignore);

const code = await dispatch(process.argv.slice(2)).catch((error: unknown) => {
  console.error(printable(redact(error instanceof SetupError ? error.message : String(toError(error).stack))));
  return 2;
});
holdExitCode(code);
process.stdout.write('', () => process.exit(code));
