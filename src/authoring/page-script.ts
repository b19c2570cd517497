import type { Extensions } from '../extensions/types.js';
import type { Located } from '../injected/recorder/messages.js';
import { quote } from '../selenese/convert/code.js';
import { bundle } from '../support/package.js';

/** The expression that installs src/injected/recorder. */
export function recorderScript({ locators }: Extensions, testIdAttribute?: string, mark = ''): string {
  const table = Object.entries(locators).map(([name, source]) => `${JSON.stringify(name)}:${source}`);
  return `(${bundle('recorder')})({${table.join()}},${JSON.stringify(mark)},${JSON.stringify(testIdAttribute)})`;
}

/** The calls that lead to an element, as in `.frame('id=pay').find('label=Card')`. */
export function findingCode(frames: Located[], { locator, within }: Located): string {
  const scope = frames.map((frame) => `.frame(${quote(frame.within ? frame.portable : frame.locator)})`).join('');
  return `${scope}${within ? `.find(${quote(within.locator)}).filter({ text: ${quote(within.text)} })` : ''}.find(${quote(locator)})`;
}
