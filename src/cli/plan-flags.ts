/** The flags that choose and change the settings. */
export const PLAN_FLAGS = {
  config: { value: 'FILE', help: 'The configuration file. Default: config/selenaut.json' },
  job: { value: 'NAME', help: 'A job from the configuration.' },
  baseUrl: { value: 'URL', help: 'Where relative URLs start.' },
  browser: { value: 'ALIAS', help: 'The browser for tests that name none. Several: chrome,firefox' },
  grid: { value: 'NAME|URL', help: 'Run every browser on this Grid.' },
  channel: { value: 'NAME', help: 'webdriver, cdp or bidi.' },
  workers: { value: 'N', help: "How many tests run at once. Default: the cores, or the Grid's slots." },
  retries: { value: 'N', help: 'How often a failed test runs again.' },
  timeout: { value: 'MS', help: 'The limit of one wait.' },
  grep: { value: 'REGEX', help: 'Only tests whose title or Class.method matches.' },
  tag: { value: 'EXPRESSION', multiple: true, help: 'Only tests with these tags, such as "smoke and not slow".' },
  shard: { value: 'I/N', help: 'Run part I of N.' },
  out: { value: 'FOLDER', help: 'Where the reports go. Default: reports' },
  headed: { help: "Show the browser's window." },
  forbidOnly: { help: 'Refuse to run if a test is marked "only".' },
  build: { value: 'LABEL', help: 'The build under test, for the reports and the history.' },
  failOnFlaky: { help: 'Exit with 1 if a test passed only on a retry.' },
  lastFailed: { help: 'Only tests that failed when they last ran.' },
  noHistory: { help: 'Leave this run out of the history.' },
  repeat: { value: 'N', help: 'Run each test N times.' },
  trace: { value: 'MODE', help: 'When a trace has the page at each step: off, retry or on. Default: retry' },
  video: { value: 'MODE', help: 'Which attempts get a video: off, failures, retry or on. Default: off' },
  updateSnapshots: { help: 'Write the baselines that are missing or differ.' },
} as const;

const { config, job, baseUrl, browser, grid, channel, timeout, headed } = PLAN_FLAGS;

/** For the commands that use a browser without running specs. */
export const BROWSER_FLAGS = { config, job, baseUrl, browser, grid, channel, timeout, headed };

export const STARTING_FLAGS = {
  state: { value: 'FILE', help: 'Begin with this state from saveState(), as a user who is signed in.' },
  after: { value: 'FILE:LINE', help: 'Run this test, and go on from where it ends.' },
} as const;
