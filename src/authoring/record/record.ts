import { randomUUID } from 'node:crypto';
import path from 'node:path';
import type { Browser } from '../../browser/browser.js';
import { targetOf } from '../../browser/context/subject.js';
import { resolveUrl, withoutCredentials } from '../../browser/network/urls.js';
import type { FinishedTest } from '../../runner/after-test.js';
import type { Workbench } from '../../runner/workbench.js';
import { ignore, messageOf, SetupError } from '../../support/errors.js';
import { pause } from '../../support/real-time.js';
import { PageIndex } from '../page-index/page-index.js';
import { recorderScript } from '../page-script.js';
import { fromStartingPoint, type StartingPoint } from '../starting-point.js';
import { KnownQueries } from './known-queries.js';
import { parseMessage } from './messages.js';
import { RecordingOutput } from './output.js';
import { Timeline, variablesIn } from './timeline.js';

const SAVE_EVERY_MS = 200;

export interface RecordOptions extends StartingPoint {
  /** Without one, it goes on from where the test of `after` ends. */
  url?: string;
  /** Its ending says what is written. */
  out: string;
  /** Adds a test to the class in `out`. */
  append?: boolean;
  /** Adds missing fields to the project's page objects, and gives a new page a file of its own. */
  pages?: boolean;
  interrupted: Promise<void>;
  say: (text: string) => void;
}

/** Ends with the overlay's Stop, the last window, or `interrupted`. */
export function record(bench: Workbench, options: RecordOptions): Promise<void> {
  return fromStartingPoint(bench, options, (browser, test) => recordIn(browser, options, test));
}

export async function recordIn(browser: Browser, options: RecordOptions, after?: FinishedTest): Promise<void> {
  const { url, out, state, append = false, pages = false, interrupted, say } = options;
  const { userContext } = targetOf(browser)!;
  const {
    context,
    events,
    options: { settings, extensions },
  } = userContext;
  if (!userContext.channel.isSocket)
    throw new SetupError('Recording needs the cdp or bidi channel, and this browser is on webdriver.');
  const index = await PageIndex.load(browser, append ? path.resolve(out) : undefined);
  for (const problem of index.problems) say(`Left out: ${problem}`);
  const known = new KnownQueries(index, append ? path.resolve(out) : '');
  const output = new RecordingOutput(out, { known, editsPages: pages, appends: append, state, after });
  if (!output.canRepeatStart)
    say(
      `The new test will not do the steps of ${options.after} by itself. With --append to that spec, it calls that test.`,
    );

  const mark = `selenaut-${randomUUID()}`;
  const timeline = new Timeline(
    url === undefined ? undefined : withoutCredentials(resolveUrl(url, settings.baseUrl)),
    say,
  );
  let isOver = false;
  void interrupted.then(() => (isOver = true));
  events.on('console', (text, tab) => {
    const message = text.startsWith(mark) && parseMessage(text.slice(mark.length));
    if (!message || !tab || isOver) return;
    if (message.type === 'stop') isOver = true;
    // Later scripts run after earlier ones, so each new document hears of the last move.
    else if (message.type === 'bar')
      void context.addScript(`() => { window['${mark}'] = '${message.isAtBottom ? 'bottom' : 'top'}'; }`).catch(ignore);
    else timeline.take(message, tab);
  });
  events.answerUnplannedDialogs((dialog) => {
    if (dialog.type !== 'beforeunload') timeline.takeDialog(dialog);
    return { accept: true };
  });
  // The page that a test has left must not be taken for the one that is asked for.
  if (url !== undefined && after) await browser.open('about:blank');
  await context.addScript(`() => { ${recorderScript(extensions, settings.testIdAttribute, mark, known.queries)}; }`);
  if (url !== undefined) await browser.open(url);
  say('Recording. End it with Stop in the page, by closing the browser, or with Ctrl-C.');

  let lastFault = '';
  // A spec that someone is editing may not parse for a moment.
  const tellOnce = (error: unknown) => lastFault !== (lastFault = messageOf(error)) && say(lastFault);
  await output.save(timeline.steps);
  while (!isOver && (await context.tabs().catch(ignore))?.length)
    await Promise.all([output.save(timeline.steps).catch(tellOnce), pause(SAVE_EVERY_MS)]);
  isOver = true;
  timeline.warnOfUnrecorded();
  for (const file of await output.finish(timeline.steps)) say(`wrote ${file}`);
  const variables = variablesIn(timeline.steps);
  if (variables.length > 0) say(`Before you run it, set ${variables.join(', ')} in the environment or in .env.`);
}
