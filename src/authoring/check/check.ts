// `selenaut pages check`: evaluates every field on the stored views of its page.
import type { Browser } from '../../browser/browser.js';
import type { Count } from '../../injected/screen/format.js';
import type { Field } from '../../pages/fields.js';
import { normalizePath } from '../../report/changes/normalize.js';
import { type Located, locatedKey, type StoredField, type Use, type View } from '../../report/page-store/format.js';
import { redactJson } from '../../report/redact.js';
import { plural } from '../../report/text.js';
import { pagePath } from '../../support/page-path.js';
import { isSearch } from '../../support/query-steps.js';
import { BUILT_IN_STRATEGIES } from '../../browser/context/target.js';
import type { PageIndex, PageInstance } from '../page-index/page-index.js';
import { Findings, type Finding, type Verdict } from './findings.js';
import { countAll, type Stored } from './stored.js';

/** One field in one view. */
interface Sighting {
  view: string;
  /** The field as it was when the view was stored, if it was there. */
  past?: StoredField;
  isChanged: boolean;
  now: Count;
  before: number;
  /** The old locator matched in the page, and does not in its snapshot, as in a menu that a hover had opened. */
  isLost: boolean;
}

type TestUse = Use & { test: string };

export async function checkStored(browser: Browser, index: PageIndex, stored: Stored): Promise<Finding[]> {
  const findings = new Findings(index);
  const uses = stored.records.flatMap(({ test, uses }) => uses.map((use) => ({ ...use, test })));
  for (const page of index.pages) {
    const sightings = new Map(page.fields.map((field) => [field, [] as Sighting[]]));
    const views: View[] = [];
    for (const [id, view] of stored.viewsOf(page.of.name)) {
      const seen = await sightingsIn(browser, stored, id, page.fields);
      if (seen) views.push(view);
      seen?.forEach((each, at) => sightings.get(page.fields[at]!)!.push(each));
    }
    const own = uses.filter((use) => use.page === page.of.name);
    judgeFields(page, findings, (field) =>
      views.length === 0
        ? { status: 'not checked', message: `no passing test has stored a view of ${page.of.name}` }
        : verdictOf(field, sightings.get(field)!, own, pathsOf(page, views)),
    );
  }
  return findings.list();
}

/** A field inside a component that is not found, or that only repeats another, adds no fault of its own. */
export function judgeFields(page: PageInstance, findings: Findings, verdictFor: (field: Field) => Verdict): void {
  const verdicts = new Map<Field, Verdict>();
  for (const field of page.fields) {
    const outer = field.parent && verdicts.get(field.parent)!;
    const message =
      outer?.status === 'fault'
        ? `it is in ${page.of.name}.${field.parent!.names.join('.')}, which has a fault`
        : outer?.message;
    const verdict = outer && outer.status !== 'ok' ? { status: 'not checked' as const, message } : verdictFor(field);
    verdicts.set(field, verdict);
    const isAlias = page.fields.slice(0, page.fields.indexOf(field)).some(({ value }) => value === field.value);
    findings.add(field, isAlias ? { status: 'ok', isAlias } : verdict);
  }
}

export function pastOf({ fields }: View, field: Field): StoredField | undefined {
  const key = locatedKey(redactJson(locatedOf(field)));
  return fields.find(({ name }) => name === field.names.join('.')) ?? fields.find((each) => locatedKey(each) === key);
}

export function locatedOf({ target: { frames, query } }: Field): Located {
  return { frames, query };
}

async function sightingsIn(
  browser: Browser,
  stored: Stored,
  id: string,
  fields: Field[],
): Promise<Sighting[] | undefined> {
  const pasts = fields.map((field) => pastOf(stored.views.get(id)!, field));
  const isChanged = fields.map(
    (field, at) => !pasts[at] || locatedKey(pasts[at]) !== locatedKey(redactJson(locatedOf(field))),
  );
  // What an unchanged locator matched in the page itself is surer than what it matches in a copy.
  const open = fields.flatMap((field, at) =>
    isChanged[at] || pasts[at]!.count === undefined ? [{ at, now: locatedOf(field), old: pasts[at] }] : [],
  );
  const base = open.length > 0 ? await stored.show(browser, id) : undefined;
  if (open.length > 0 ? !base : !stored.snapshotsOf(id)) return undefined;
  const counts = base
    ? await countAll(
        base,
        open.flatMap(({ now, old }) => [now, old ?? now]),
      )
    : [];
  return pasts.map((past, at) => {
    const place = 2 * open.findIndex((each) => each.at === at);
    const [now, rebuilt] = place < 0 ? [past!.count!, past!.count!] : [counts[place]!, counts[place + 1]!];
    const before = past?.count ?? (past && typeof rebuilt === 'number' ? rebuilt : 0);
    return { view: id, past, isChanged: isChanged[at]!, before, now, isLost: before > 0 && !rebuilt };
  });
}

function verdictOf(field: Field, sightings: Sighting[], uses: TestUse[], paths: string): Verdict {
  const names = new Set([field.names.join('.'), ...sightings.flatMap(({ past }) => past?.name ?? [])]);
  const direct = uses.filter((use) => use.field !== undefined && names.has(use.field));
  const inside = uses.filter((use) => use.within.some((name) => names.has(name)));
  const testCount = new Set([...direct, ...inside].map(({ test }) => test)).size;
  const users =
    testCount === 0 ? 'no test uses it' : `${plural(testCount, 'test')} ${testCount === 1 ? 'uses' : 'use'} it`;
  const unusable = sightings.map(({ now }) => now).find((now) => typeof now === 'string');
  const isCustom = field.target.query.some(
    (step) => isSearch(step) && !BUILT_IN_STRATEGIES.includes(step.strategy) && !step.strategy.includes(':'),
  );
  const isFound = sightings.some(({ now }) => typeof now === 'number' && now > 0);
  if (isCustom && !isFound)
    return { status: 'not checked', message: "its strategy may need the application's scripts" };
  if (unusable !== undefined) return { status: 'fault', isSure: true, message: `cannot be used: ${unusable}` };

  if (!isFound) {
    const wasStored = sightings.some(({ before }) => before > 0);
    if (sightings.some(({ past }) => past) && !wasStored)
      return { status: 'not checked', message: 'no stored view has a state in which it shows' };
    if (wasStored && sightings.every(({ before, isLost }) => before === 0 || isLost))
      return {
        status: 'not checked',
        message: 'it shows only in a state that a snapshot cannot hold, such as a hover',
      };
    return {
      status: 'fault',
      isSure: testCount > 0,
      message: `matches nothing in ${plural(sightings.length, 'view')} of ${paths}; ${users}`,
    };
  }
  for (const use of direct.filter(({ purpose, count }) => purpose !== 'counts' && count === 1)) {
    const { now, past, isChanged, isLost } = sightings.find(({ view }) => view === use.view) ?? {};
    const verb = use.purpose === 'acts' ? use.verb : use.purpose === 'waits' ? 'wait for' : 'read';
    if (!isChanged || isLost || !past) continue;
    if (now === 0)
      return {
        status: 'fault',
        isSure: true,
        message: `matches nothing in the view of ${paths} in which tests ${verb} it; ${users}`,
      };
    // A test that narrows it, as with first(), is not troubled by further matches.
    const isNarrowed = JSON.stringify(use.query.at(-1)) !== JSON.stringify(past.query.at(-1));
    if (Number(now) > 1 && !isNarrowed)
      return { status: 'fault', isSure: true, message: `matches ${now} elements, and tests ${verb} it` };
  }
  return { status: 'ok' };
}

function pathsOf({ path }: PageInstance, views: View[]): string {
  return path ?? [...new Set(views.map(({ url }) => normalizePath(pagePath(new URL(url)))))].join(', ');
}
