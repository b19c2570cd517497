// What a window shows now, in terms of the project's page objects.
import type { PageIndex, PageInstance } from '../../authoring/page-index/page-index.js';
import { relativeAddress } from '../../authoring/page-index/paths.js';
import { readFromWindow } from '../../browser/actions/read.js';
import type { Browser } from '../../browser/browser.js';
import { targetOf } from '../../browser/context/subject.js';
import type { Target } from '../../browser/context/target.js';
import { callScreen, frameOf } from '../../browser/waiting/call-screen.js';
import { Wait } from '../../browser/waiting/wait.js';
import { DIALOGS, type Reading } from '../../injected/screen/format.js';
import type { Field } from '../../pages/fields.js';
import { groupBy } from '../../report/group.js';
import { ignore } from '../../support/errors.js';

export interface Screen {
  browser: Browser;
  index: PageIndex;
  /** Relative, where it can be. */
  address: string;
  title: string;
  page?: PageInstance;
  /** Further classes that fit. */
  others: PageInstance[];
  /** Those whose path fits, but whose `ready` is not shown. */
  unready: PageInstance[];
  /** The page's fields that a spec can reach. */
  readings: Map<Field, Reading>;
  dialogs: Reading;
  alerts: Reading;
}

const ABSENT: Reading = { count: 0, shownCount: 0 };
const ALERTS = '[role=alert]:not(:empty), [role=status]:not(:empty)';

/** Of several classes that fit, the one named `preferred` is the page. */
export async function readScreen(browser: Browser, index: PageIndex, preferred?: string): Promise<Screen> {
  const window = targetOf(browser)!;
  const facts = await readFromWindow(window, 'JSON.stringify([location.href, document.title])');
  const [url, title] = JSON.parse(facts) as [string, string];
  const shown = await index.shown();
  const page = shown.find(({ of }) => of.name === preferred) ?? shown[0];
  const fields = page?.fields.filter((field) => index.isPublic(field) && !isAlias(field, page.fields)) ?? [];
  const notices = [DIALOGS, ALERTS].map((value) => ({ ...window, query: [{ strategy: 'css', value }] }));
  const [dialogs, alerts, ...readings] = await read([...notices, ...fields.map(({ target }) => target)]);
  return {
    browser,
    index,
    address: relativeAddress(url, window.userContext.settings.baseUrl),
    title: String(title),
    page,
    others: shown.filter((each) => each !== page),
    unready: index.pagesAt(url).filter((each) => each.path !== undefined && !shown.includes(each)),
    readings: new Map(fields.map((field, at) => [field, readings[at]!])),
    dialogs: dialogs!,
    alerts: alerts!,
  };
}

/** One call for each document. What is in a frame that is not there is absent, as is all outside `within`. */
export async function read(targets: Target[], within?: Target): Promise<Reading[]> {
  const readings = new Map<Target, Reading>();
  const documentOf = ({ frames }: Target) => JSON.stringify(frames);
  for (const group of groupBy(targets, (target) => [documentOf(target)])) {
    const [first] = group;
    if (within && documentOf(within) !== documentOf(first)) continue;
    const request = { queries: group.map(({ query }) => query), within: within?.query };
    const call = async () => callScreen(first.userContext, await frameOf(first), 'read', request);
    const wait = new Wait(first);
    const found = await (first.frames.length > 0 ? call().catch(ignore) : wait.until(() => wait.answered(call())));
    found?.forEach((reading, at) => readings.set(group[at]!, reading));
  }
  return targets.map((target) => readings.get(target) ?? ABSENT);
}

/** `ready` is often another name for one of the fields. */
function isAlias(field: Field, all: Field[]): boolean {
  if (field.names[0] !== 'ready') return false;
  return field.parent ? isAlias(field.parent, all) : all.some((each) => each !== field && each.value === field.value);
}

/** As a line would spell it after `page.`, with `nth(i)` for the items of a list. */
export function pathOf(field: Field): string {
  const { parent, names } = field;
  return parent ? `${pathOf(parent)}${parent.kind === 'list' ? '.nth(i)' : ''}.${names.at(-1)}` : names[0]!;
}

export function isInList({ parent }: Field): boolean {
  return parent !== undefined && (parent.kind === 'list' || isInList(parent));
}
