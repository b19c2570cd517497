import { quarantineOf } from '../config/quarantine.js';
import type { Settings } from '../config/settings.js';
import { plannedResult } from '../report/ledger/ledger.js';
import type { TestResult } from '../report/model.js';
import type { TestFacts } from './definition.js';

/** For a test that becomes known only when another runner starts it. */
export function resultFor(facts: TestFacts, settings: Settings): TestResult {
  const { file, className, name, title, suiteTitle, tags, browser = settings.browser } = facts;
  const id = `${file}:${className}.${name} [${browser}]`;
  const quarantine = quarantineOf(settings.quarantine, facts, browser);
  return plannedResult({
    id,
    file,
    className,
    name,
    title,
    suiteTitle,
    tags,
    browser,
    variant: '',
    order: 0,
    quarantine,
  });
}
