import * as v from 'valibot';
import { LOG_LEVELS } from '../../log/logger.js';
import { parseGrep } from '../selection.js';
import { ISOLATIONS } from '../settings.js';
import { parseTagExpression } from '../tag-expression.js';
import { VARIABLE_NAME } from '../template.js';
import { browserSchema, channel, device } from './browser.js';
import { gridSchema } from './grid.js';
import { historySchema, quarantineSchema } from './nightly.js';
import { tasks } from './tasks.js';
import * as is from './values.js';
import { key, list, object, record, text } from './values.js';

export const VERSION = 1;

export const baseUrl = is.url(['http', 'https', 'file']);

const macroName = v.pipe(
  v.string(),
  v.regex(VARIABLE_NAME, ({ input }) => `${JSON.stringify(input)} cannot name a macro. Use letters, digits and "_".`),
);

const allowedError = is.compiling((entry) => {
  const [, source, flags] = /^\/(.+)\/([dgimsuvy]*)$/s.exec(entry) ?? [];
  return source && new RegExp(source, flags);
});

const webServer = object({
  command: key(text, 'The shell command that starts the application.'),
  url: key(is.url(), 'Answers once the application is up. Its origin is the default "baseUrl".'),
  timeout: key(is.milliseconds(1), 'How long to wait for "url", in milliseconds. Default: 60000.'),
  reuse: key(is.boolean, 'Use a server that already answers at "url". Default: false.'),
  env: key(record(is.scalar), 'Environment variables for "command".'),
  static: key(text, 'A folder to serve, in place of "command".'),
  port: key(is.port, 'The port for "static". Default: a free one.'),
});

const pageErrors = object({
  action: key(is.oneOf('action', ['fail', 'warn', 'ignore']), 'What a page error does to the test. Default: fail.'),
  allow: key(list(allowedError), 'Errors to let pass: substrings, or /regex/flags.'),
});

const log = object({
  level: key(is.oneOf('log level', LOG_LEVELS), 'The lowest level that is logged. Default: info.'),
  file: key(text, 'A JSON-lines file to append the log to.'),
});

const pages = object({
  files: key(
    is.filledList(text),
    'Globs of the files with page objects, beside those that specs import. Default: pages/**.',
  ),
  store: key(is.boolean, 'Passing tests keep views of their screens, for selenaut pages. Default: false.'),
});

const axes = {
  browser: key(is.filledList(text), 'Browser aliases.'),
  locale: key(is.filledList(is.locale), 'Language tags.'),
  timeZone: key(is.filledList(is.timeZone), 'IANA time zones.'),
  device: key(is.filledList(device), 'Named viewports.'),
  baseUrl: key(is.filledList(baseUrl), 'Addresses of the application.'),
  channel: key(is.filledList(channel), 'Channels, each for every alias.'),
  grid: key(is.filledList(is.anyText), 'Grid names or URLs, each for every alias. "" is a local browser.'),
};

/** The settings that `variants` can vary, besides macros. */
export const AXES: readonly string[] = Object.keys(axes);

const settings = {
  let: key(record(is.scalar, macroName), 'Macros for ${NAME}. They beat the environment and .env.'),
  baseUrl: key(baseUrl, 'The address that relative URLs start from.'),
  webServer: key(
    is.oneOrSeveral(webServer),
    'The application to start for the run: a command with its URL, or a static folder. A list starts several, in order.',
  ),
  specs: key(is.filledList(text), 'Globs of spec files. Default: specs/**/*.spec.{ts,js}.'),
  pages: key(pages, "The project's page objects."),
  userExtensions: key(list(text), 'Selenium Core user-extensions.js files or folders, joined in order.'),
  seleneseDialect: key(
    is.oneOf('dialect', ['core', 'katalon']),
    'The rules for HTML tables. Default: as each file tells.',
  ),
  extensions: key(list(text), 'Extension files, folders or packages, in order. Default: the folder "extensions".'),
  browser: key(text, 'The alias for tests that name none. Default: chrome.'),
  browsers: key(record(browserSchema), 'Browser aliases. chrome, edge, firefox, safari and webkit always exist.'),
  grid: key(is.anyText, 'The Grid for aliases that name none: a name under "grids", or a URL.'),
  grids: key(record(gridSchema), 'Named Selenium Grids.'),
  channel: key(channel, 'The channel for aliases that name none.'),
  timeout: key(is.milliseconds(0), 'The limit of one wait, in milliseconds. Default: 5000.'),
  testIdAttribute: key(
    v.pipe(is.text, v.regex(/^[a-zA-Z][\w-]*$/, 'must be the name of an attribute, such as data-qa')),
    'The attribute that testid= looks at. Default: data-testid.',
  ),
  navigationTimeout: key(is.milliseconds(1), 'The limit of one page load, in milliseconds. Default: 30000.'),
  testTimeout: key(is.milliseconds(1), 'The limit of one test, in milliseconds. Default: 60000.'),
  retries: key(is.integer(0), 'How often a failed test runs again. Default: 0.'),
  workers: key(is.integer(1), "How many tests run at once. Default: from the cores, or from the Grid's slots."),
  out: key(text, 'The folder for reports. Default: reports.'),
  isolation: key(
    is.oneOf('isolation', ISOLATIONS),
    'What gets a clean browser state. With warm, each test does, but static files stay cached. Default: test.',
  ),
  animations: key(
    is.oneOf('animations mode', ['play', 'skip']),
    'With skip, finite animations end at once. Default: play.',
  ),
  splitClasses: key(
    is.boolean,
    'Workers share out the tests of a class without class hooks or shared state. Default: false.',
  ),
  pageErrors: key(pageErrors, 'Uncaught errors and unhandled rejections in the page.'),
  log: key(log, 'Logging.'),
  forbidOnly: key(is.boolean, 'Refuse to run when a test is marked "only". Default: false.'),
  history: key(historySchema, 'Where past runs are kept, and how many. Also a folder alone, or false for none.'),
  build: key(is.scalar, 'The label of the build under test, for the reports and the history.'),
  failOnFlaky: key(is.boolean, 'A test that passes only on a retry fails the run. Default: false.'),
  failedFirst: key(is.boolean, 'Classes that failed last time, and new ones, start first. Default: true.'),
  stopIfDown: key(is.boolean, 'Leave out the other tests of an application that is down. Default: true.'),
  waitIfDown: key(is.milliseconds(0), 'How long to wait for it first, in milliseconds. Default: 30000.'),
  repeat: key(is.integer(1, 1000), 'How many times each test runs. Default: 1.'),
  quarantine: key(v.array(quarantineSchema, 'must be a list'), 'Tests that run without failing the build, for a time.'),
  trace: key(is.oneOf('trace mode', ['off', 'retry', 'on']), 'When a trace has the page at each step. Default: retry.'),
  video: key(is.oneOf('video mode', ['off', 'failures', 'retry', 'on']), 'Which attempts get a video. Default: off.'),
  snapshots: key(text, 'The folder for the baselines of matchScreenshot. Default: snapshots.'),
  tags: key(list(is.compiling(parseTagExpression)), 'Tag expressions. A test runs when one of them holds.'),
  include: key(list(text), 'Run only these: Class, Class.method or method, with * and ?.'),
  exclude: key(list(text), 'Leave these out: Class, Class.method or method, with * and ?.'),
  grep: key(is.compiling(parseGrep), 'A regular expression, searched in the full title and in Class.method.'),
  locale: key(is.locale, 'A language tag for every alias.'),
  timeZone: key(is.timeZone, 'An IANA time zone for every alias.'),
  device: key(device, 'A named viewport for every alias.'),
  variants: key(is.openObject(axes, is.filledList(is.scalar)), 'Values of settings or macros. Every combination runs.'),
};

export const settingsSchema = object({ ...settings, ...tasks });
export type WrittenSettings = v.InferOutput<typeof settingsSchema>;

export const jobSchema = object({
  description: key(is.anyText, 'Shown in the list of jobs.'),
  extend: key(list(text), 'Jobs to start from. A later one wins, and objects merge.'),
  run: key(is.filledList(text), 'Jobs to run in turn, into one report.'),
  ...tasks,
  ...settings,
});

export const fileSchema = object({
  $schema: key(is.anyText, 'Where editors find this schema.'),
  version: key(v.literal(VERSION, `must be ${VERSION}`), 'The version of this format.'),
  ...settings,
  jobs: key(record(jobSchema), 'Named sets of settings, chosen with --job.'),
});
