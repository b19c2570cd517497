import { strategyTable } from '../browser/context/engine.js';
import type { Extensions } from '../extensions/types.js';
import type { KnownQuery } from '../injected/recorder/messages.js';
import { bundle } from '../support/package.js';

/** The expression that installs src/injected/recorder. */
export function recorderScript(
  { locators }: Extensions,
  testIdAttribute?: string,
  mark = '',
  known: KnownQuery[] = [],
): string {
  const values = [mark, testIdAttribute, known].map((each) => String(JSON.stringify(each)));
  return `(${bundle('recorder')})(${strategyTable(locators)},${values.join()})`;
}
