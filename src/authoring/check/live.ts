// `selenaut pages check --live`: opens each page on the application, and looks for the fields that it had on arrival.
import type { Browser } from '../../browser/browser.js';
import { targetOf } from '../../browser/context/subject.js';
import { unlessGone } from '../../channel/channel.js';
import type { Count } from '../../injected/screen/format.js';
import type { Field } from '../../pages/fields.js';
import type { TestRecord, View } from '../../report/page-store/format.js';
import { specFiles } from '../../runner/schedule/spec-files.js';
import { ignore, InfrastructureError, messageOf } from '../../support/errors.js';
import { pagePath } from '../../support/page-path.js';
import { poll } from '../../support/time.js';
import type { PageIndex, PageInstance } from '../page-index/page-index.js';
import { judgeFields, locatedOf, pastOf } from './check.js';
import { type Finding, Findings, type Verdict } from './findings.js';
import { countAll, type Stored } from './stored.js';

const LOOK_AGAIN_MS = 200;

export async function checkLive(browser: Browser, index: PageIndex, stored: Stored): Promise<Finding[]> {
  const findings = new Findings(index);
  // Another job's tests may be for another application.
  const specs = specFiles(index.settings, []);
  const records = stored.records.filter(({ test }) => specs.some((file) => test.startsWith(`${file}:`)));
  for (const page of index.pages) {
    const visits = visitsTo(page, records, stored);
    const views = visits.flat();
    const last = views.at(-1);
    // Of one test's views, a later one has what loaded late. What only some tests saw is a matter of their data.
    const hadField = (field: Field) => visits.every((own) => own.some((view) => (pastOf(view, field)?.count ?? 0) > 0));
    const wanted = page.fields.filter(hadField);
    const opening = !last
      ? notChecked(`no passing test of these settings has stored a view of ${page.of.name} on arrival`)
      : page.path === undefined
        ? notChecked(`${page.of.name} has no path`)
        : await open(browser, page, last);
    const counts = opening ? [] : await countsOnceThere(browser, wanted);
    // A script may have sent the visitor on meanwhile.
    const failure = opening ?? (await elsewhere(browser, page));
    judgeFields(page, findings, (field) => {
      if (failure)
        return failure.status === 'fault' && field !== page.fields[0]
          ? notChecked(`${page.of.name} did not open`)
          : failure;
      if (!wanted.includes(field)) return notChecked('it did not show when the page had just opened');
      const count = counts[wanted.indexOf(field)]!;
      const wasOne = views.every((view) => (pastOf(view, field)?.count ?? 0) <= 1);
      const use = records
        .flatMap(({ uses }) => uses)
        .find((each) => each.page === page.of.name && each.field === field.names.join('.') && each.purpose === 'acts');
      const address = pagePath(new URL(last!.url));
      if (typeof count === 'string') return { status: 'fault', isSure: true, message: `cannot be used: ${count}` };
      if (count === 0)
        return { status: 'fault', isSure: true, message: `matched before, and now matches nothing on ${address}` };
      const isDoubled = count > 1 && wasOne && use && use.query.length === field.target.query.length;
      return isDoubled
        ? {
            status: 'fault',
            isSure: true,
            message: `now matches ${count} elements on ${address}, and tests ${use.verb} it`,
          }
        : { status: 'ok' };
    });
  }
  return findings.list();
}

function notChecked(message: string): Verdict {
  return { status: 'not checked', message };
}

/** For each test that has come to the page, its views from before it acted there. One that opened it is better than one that was led there. */
function visitsTo({ of }: PageInstance, records: TestRecord[], stored: Stored): View[][] {
  const all = records
    .toSorted((a, b) => a.passedAt.localeCompare(b.passedAt))
    .map(({ uses }) =>
      uses.filter(({ page, isOnArrival, view }) => page === of.name && isOnArrival && stored.views.has(view ?? '')),
    )
    .filter(({ length }) => length > 0);
  const opened = all.filter((uses) => uses.some(({ verb }) => verb === 'open'));
  return (opened.length > 0 ? opened : all).map((uses) => uses.map(({ view }) => stored.views.get(view!)!));
}

/** Gives what keeps its fields from being checked. */
async function open(browser: Browser, page: PageInstance, { url }: View): Promise<Verdict | undefined> {
  const hasValues = /\{\w+\}/.test(page.path!);
  const address = hasValues ? pagePath(new URL(url)) : page.path!;
  try {
    await browser.open(address);
  } catch (error) {
    if (error instanceof InfrastructureError) throw error;
    return {
      status: 'fault',
      isSure: true,
      message: `is on a page that does not load: ${messageOf(error)
        .split('\n')
        .map((line) => line.trim())
        .join(': ')}`,
    };
  }
  const { status = 200 } = (await browser.response().catch(ignore)) ?? {};
  const moved = await elsewhere(browser, page);
  if (moved || status === 401 || status === 403)
    return moved ?? notChecked(`${address} answers ${status}; pass --state with a user who may see it`);
  if (status === 404 && hasValues)
    return notChecked(`${address} answers 404, so the record that the test used is gone`);
  return status >= 400
    ? { status: 'fault', isSure: true, message: `is on ${address}, which answers ${status}` }
    : undefined;
}

async function elsewhere(browser: Browser, { path, pattern }: PageInstance): Promise<Verdict | undefined> {
  const shown = new URL(await browser.url());
  return pattern!.test(shown.pathname + shown.hash)
    ? undefined
    : notChecked(`${path} leads to ${pagePath(shown)}, so it needs another --state`);
}

/** It waits as long as a test would for those that are missing. */
async function countsOnceThere(browser: Browser, fields: Field[]): Promise<Count[]> {
  const target = targetOf(browser)!;
  let counts: Count[] = fields.map(() => 0);
  const areAllThere = async () => {
    const now = await countAll(target, fields.map(locatedOf)).catch(unlessGone);
    counts = counts.map((count, at) => now?.[at] || count);
    return counts.every(Boolean) || undefined;
  };
  await poll(target.userContext.settings.timeout, areAllThere, LOOK_AGAIN_MS);
  return counts;
}
