// The expressions that install the bundles of src/injected/recorder and src/injected/screen.
import type { Extensions } from '../extensions/types.js';
import type { KnownQuery } from '../injected/recorder/messages.js';
import { bundle } from '../support/package.js';

export function recorderScript(
  extensions: Extensions,
  testIdAttribute?: string,
  mark = '',
  known: KnownQuery[] = [],
): string {
  const values = [mark, testIdAttribute, known].map((each) => String(JSON.stringify(each)));
  return `(${bundle('recorder')})(${strategiesOf(extensions)},${values.join()})`;
}

export function screenScript(extensions: Extensions, testIdAttribute?: string): string {
  return `(${bundle('screen')})(${strategiesOf(extensions)},${JSON.stringify(testIdAttribute)})`;
}

function strategiesOf({ locators }: Extensions): string {
  const table = Object.entries(locators).map(([name, source]) => `${JSON.stringify(name)}:${source}`);
  return `{${table.join()}}`;
}
