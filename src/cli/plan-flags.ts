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
} as const;
