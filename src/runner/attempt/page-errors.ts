import type { UserContext } from '../../browser/context/user-context.js';
import { ignore, withStack } from '../../support/errors.js';
import { within } from '../../support/time.js';
import type { AttemptListener } from './listener.js';
import type { AttemptRecorder } from './recorder.js';

const FLUSH_MS = 3000;

/** Logs the uncaught errors of an attempt's pages, and fails it for them if the settings say so. */
export class PageErrors implements AttemptListener {
  constructor(private readonly recorder: AttemptRecorder) {}

  async check(userContext: UserContext): Promise<Error | undefined> {
    const { host } = this.recorder;
    const { action, allow } = host.settings.pageErrors;
    // A suite's own driver may leave an alert open, which holds up this round trip. A mere warning is not worth that.
    if (action === 'fail' || !host.hasOwnDriver) await within(FLUSH_MS, userContext.context.flush(), ignore);
    const errors = userContext.events.takePageErrors();
    const texts = [...new Set(errors.map(({ text }) => text))];
    if (action === 'ignore') return undefined;
    const unexpected = unexpectedErrors(texts, allow);
    const level = action === 'warn' ? 'warn' : 'error';
    for (const text of texts) userContext.report(unexpected.includes(text) ? level : 'info', 'page', text);
    if (action === 'warn' || unexpected.length === 0) return undefined;
    const lines = unexpected.slice(0, 5).flatMap((text) => text.split('\n').slice(0, 5));
    const heading =
      unexpected.length === 1 ? 'The page had an uncaught error' : `The page had ${unexpected.length} uncaught errors`;
    // Plain WebDriver tells of errors only when it is asked.
    const when = userContext.channel.isSocket
      ? this.#whenLines(errors.find(({ text }) => text === unexpected[0])!.at)
      : [];
    const mend = 'if it is expected, add a part of its text to pageErrors.allow in the configuration';
    return withStack(new Error([heading, ...lines, ...when, mend].join('\n  ')), '');
  }

  #whenLines(time: number): string[] {
    const atMs = time - this.recorder.began;
    const step = this.recorder.steps.findLast(({ startMs }) => startMs < atMs);
    if (!step) return [];
    const word = atMs <= step.startMs + step.durationMs ? 'during' : 'after';
    return [`it came ${word} the step: ${step.title}${step.source ? ` (${step.source})` : ''}`];
  }
}

export function unexpectedErrors(texts: string[], allow: string[]): string[] {
  return [...new Set(texts)].filter((text) => !allow.some((entry) => allows(entry, text)));
}

function allows(entry: string, text: string): boolean {
  const [, source, flags] = /^\/(.+)\/([dgimsuvy]*)$/s.exec(entry) ?? [];
  if (!source) return text.includes(entry);
  // So that a pattern may be anchored at the start of the error's own name or message.
  const [first = ''] = text.split('\n');
  const bare = first.replace(/^Uncaught (\(in promise\) )?/, '');
  return [text, first, bare, bare.replace(/^\w*Error: /, '')].some((each) => new RegExp(source, flags).test(each));
}
