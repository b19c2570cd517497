import { randomUUID } from 'node:crypto';
import path from 'node:path';
import * as v from 'valibot';
import type { Browser } from '../../browser/browser.js';
import { targetOf } from '../../browser/context/subject.js';
import { resolveUrl, withoutCredentials } from '../../browser/network/urls.js';
import type { Message } from '../../injected/recorder/messages.js';
import type { Workbench } from '../../runner/workbench.js';
import { writeAtomically } from '../../support/atomic-file.js';
import { ignore, SetupError } from '../../support/errors.js';
import { pause } from '../../support/real-time.js';
import { recorderScript } from '../page-script.js';
import { sideOf } from './side.js';
import { specOf } from './spec.js';
import { Timeline, variablesIn } from './timeline.js';

const SAVE_EVERY_MS = 200;

// It comes from a page, and goes into code.
const located = v.object({
  locator: v.string(),
  portable: v.string(),
  name: v.string(),
  within: v.optional(v.object({ locator: v.string(), text: v.string() })),
});
const deed = v.variant('type', [
  v.object({
    type: v.picklist(['click', 'doubleClick', 'rightClick', 'check', 'uncheck', 'fillSecret', 'assertVisible']),
  }),
  v.object({ type: v.picklist(['fill', 'press', 'assertText', 'assertValue']), value: v.string() }),
  v.object({ type: v.picklist(['select', 'upload']), values: v.array(v.string()) }),
]);
const place = {
  frames: v.array(v.number()),
  url: v.pipe(
    v.string(),
    v.url(),
    v.transform((url) => withoutCredentials(new URL(url))),
  ),
};
const message: v.GenericSchema<string, Message> = v.pipe(
  v.string(),
  v.parseJson(),
  v.variant('type', [
    v.object({ ...place, type: v.literal('deed'), deed, target: located }),
    v.object({ ...place, type: v.literal('load'), how: v.string(), isCaused: v.boolean() }),
    v.object({ ...place, type: v.picklist(['leaving', 'moved', 'stop']) }),
    v.object({ ...place, type: v.literal('frames'), children: v.array(v.nullable(located)) }),
  ]),
);

export interface RecordOptions {
  url: string;
  /** Its ending says what is written. It is kept up to date, so nothing is lost however the recording ends. */
  out: string;
  interrupted: Promise<void>;
  say: (text: string) => void;
}

/** Ends with the overlay's Stop, the last window, or `interrupted`. */
export function record(bench: Workbench, { url, out, interrupted, say }: RecordOptions): Promise<void> {
  const { baseUrl } = bench.settings;
  const mark = `selenaut-${randomUUID()}`;
  const timeline = new Timeline(withoutCredentials(resolveUrl(url, baseUrl)), say);
  const name = path.basename(out).replace(/\..*/, '');
  let [isOver, saved] = [false, ''];
  void interrupted.then(() => (isOver = true));
  const save = async () => {
    const state = JSON.stringify(timeline.steps);
    if (state === saved) return;
    saved = state;
    await writeAtomically(
      out,
      out.endsWith('.side') ? sideOf(timeline.steps, name) : specOf(timeline.steps, name, baseUrl, out.endsWith('ts')),
    );
  };

  const work = async (browser: Browser) => {
    const { userContext } = targetOf(browser)!;
    if (!userContext.channel.isSocket)
      throw new SetupError('Recording needs the cdp or bidi channel, and this browser is on webdriver.');
    userContext.events.on('console', (text, tab) => {
      const told = text.startsWith(mark) && v.safeParse(message, text.slice(mark.length));
      if (!told || !told.success || !tab) return;
      if (told.output.type === 'stop') isOver = true;
      else timeline.take(told.output, tab);
    });
    userContext.events.answerUnplannedDialogs((dialog) => {
      if (dialog.type !== 'beforeunload') timeline.takeDialog(dialog);
      return { accept: true };
    });
    await browser.open(url);
    say('Recording. End it with Stop in the page, by closing the browser, or with Ctrl-C.');
    while (!isOver && (await userContext.context.tabs().catch(ignore))?.length)
      await Promise.all([save(), pause(SAVE_EVERY_MS)]);
    await save();
    const variables = variablesIn(timeline.steps);
    say(
      `wrote ${out}${variables.length > 0 ? `\nBefore you run it, set ${variables.join(', ')} in the environment or in .env.` : ''}`,
    );
  };
  return bench.use(work, {}, [`${recorderScript(bench.extensions, bench.settings.testIdAttribute, mark)};`]);
}
