import { FROM_REPORT_FOLDER, formatAttempt } from './failure-text.js';
import type { Attachment, Attempt } from './model.js';
import { hrefOf } from './pages/markup.js';
import { redactAttempt } from './redact.js';
import { duration, indent, oneLine, printable } from './text.js';
import { formatLogs, formatSteps } from './timeline.js';

export interface ContextItem {
  title: string;
  value: string;
}

const OUTCOMES: Record<Attempt['status'], string> = {
  passed: 'Passed',
  failed: 'Failed',
  infrastructure: 'Infrastructure failure',
};

/** What mochawesome shows under a test, redacted. The last attempt comes first, because it gave the verdict. */
export function mochawesomeContext(attempts: Attempt[]): ContextItem[] {
  return attempts
    .map(redactAttempt)
    .map((attempt, index) => {
      if (attempts.length === 1) return details(attempt);
      const label = `Attempt ${index + 1} of ${attempts.length}`;
      const outcome = `${OUTCOMES[attempt.status]} after ${duration(attempt.durationMs)}`;
      // mochawesome shows the last attempt's failure by itself.
      const failure = index < attempts.length - 1 ? formatAttempt(attempt, FROM_REPORT_FOLDER) : '';
      return [
        textItem(label, `${outcome}\n\n${failure}`),
        ...details(attempt).map(({ title, value }) => ({ title: `${label}, ${title}`, value })),
      ];
    })
    .reverse()
    .flat();
}

/**
 * mochawesome guesses from a string whether it is a video, an image or a link, and then loads it. A space at the
 * start and a line break at the end defeat each guess but one: it cuts a video's address at the first `#`.
 */
export function textItem(title: string, text: string): ContextItem {
  const value = indent(printable(text).trimEnd(), 1).replace(/(mp4|webm)#/gi, '$1\u2060#');
  return { title, value: `${value}\n` };
}

function details({ steps, logs, url, attachments }: Attempt): ContextItem[] {
  const items: ContextItem[] = [];
  if (steps.length > 0) items.push(textItem('Steps', formatSteps(steps)));
  if (logs.length > 0) items.push(textItem('Log', formatLogs(logs)));
  if (url) items.push(textItem('Page', url));
  return [...items, ...attachments.map(fileItem)];
}

/** Without the `./`, mochawesome takes `Cart.pays/failure.png` for an address on the web. */
function fileItem({ name, path }: Attachment): ContextItem {
  return { title: oneLine(name) || 'Attachment', value: hrefOf(path) };
}
