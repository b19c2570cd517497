// Choosing windows and frames, and waiting for their pages.
import { navigate } from '../../browser/actions/navigation.js';
import { resolveUrl } from '../../browser/network/urls.js';
import { CommandError } from '../../browser/steps/errors.js';
import { NotYet } from '../../browser/waiting/wait.js';
import type { Tab } from '../../channel/channel.js';
import { InfrastructureError } from '../../support/errors.js';
import { Mismatch } from '../model.js';
import { matchesPattern } from '../patterns.js';
import type { PageLink } from './page-link.js';

interface WindowFacts {
  tab: Tab;
  name: string;
  title: string;
  isReady: boolean;
}

const FACTS = `JSON.stringify({ name: window.name, title: document.title, isReady: document.readyState === 'complete' && (location.href !== 'about:blank' || !!document.body?.firstChild) })`;
const IS_NEW = `!document.__selenautSeen ? 'new ' + document.readyState : 'old ' + document.readyState`;
// Only frames with a name, as a link's target has, so that an advertisement does not pass for the next page.
const NAMED_FRAME_IS_NEW = `(function look(view) {
  return [...view.document.querySelectorAll('iframe, frame')].some(({ name, contentDocument: inner, contentWindow }) =>
    inner && ((name && !inner.__selenautSeen && view.document.__selenautSeen && inner.readyState === 'complete' && inner.URL !== 'about:blank') || look(contentWindow)));
})(window) ? 'yes' : ''`;

/** Waits as Core's `waitFor` does: running out of time is a failure after which a table goes on. */
export async function waitUntil(
  link: PageLink,
  timeout: number,
  whyNot: () => Promise<string | undefined>,
  tab = link.tab,
): Promise<void> {
  const turn = async () => {
    const found = await whyNot();
    if (found !== undefined) throw new NotYet({ found: found.split('\n') });
  };
  await link
    .wait(timeout, tab)
    .until(turn)
    .catch((error: unknown) => {
      throw error instanceof CommandError && error.afterMs !== undefined
        ? new Mismatch(`timed out after ${timeout} ms\n${error.message}`)
        : error;
    });
}

export function waitForNewPage(link: PageLink, timeout: number): Promise<void> {
  return waitUntil(link, timeout, async () => {
    const wait = link.wait(timeout);
    const chain = await link.chain(wait);
    const states = await Promise.all(chain.map((frame) => wait.answered(frame.run(IS_NEW, 'page'))));
    if (states.some((state) => state.startsWith('new') && !state.endsWith('complete')))
      return 'the page has not finished loading';
    const isNew =
      states.some((state) => state.startsWith('new')) ||
      (await wait.answered(chain[0]!.run(NAMED_FRAME_IS_NEW, 'page')));
    return isNew ? undefined : 'no new page was loaded';
  });
}

export async function open(link: PageLink, url: string): Promise<void> {
  const { userContext, state } = link;
  const address = resolveUrl(url, state.baseUrl || undefined).href;
  // As in Core, it goes to the main window once the selected one has closed.
  if (!(await userContext.context.tabs()).includes(link.tab)) await selectWindow(link, '');
  if (link.frames.length === 0)
    return navigate({ userContext, tab: link.tab, frames: [], query: [] }, address, state.timeout);
  await link.call('doRunScript', [`location.href = ${JSON.stringify(address)}`], { marks: true });
  await waitForNewPage(link, state.timeout);
}

export async function selectFrame(link: PageLink, locator: string): Promise<void> {
  if (locator === 'relative=top') link.frames = [];
  else if (locator === 'relative=up' || locator === 'relative=parent') link.frames = link.frames.slice(0, -1);
  else {
    const steps = (await link.call('pathToFrame', [locator])).value as number[];
    link.frames = steps.reduce((frames, step) => (step < 0 ? frames.slice(0, -1) : [...frames, step]), link.frames);
  }
}

export async function describeWindows(link: PageLink): Promise<WindowFacts[]> {
  const facts: WindowFacts[] = [];
  for (const tab of await link.userContext.context.tabs()) {
    const wait = link.wait(undefined, tab);
    const text = await wait
      .until(() => wait.answered(tab.mainFrame.run(FACTS, link.userContext.engine.defaultWorld)))
      .catch((error: unknown) => {
        if (error instanceof InfrastructureError) throw error;
      });
    if (text) facts.push({ tab, ...(JSON.parse(text) as Omit<WindowFacts, 'tab'>) });
  }
  return facts;
}

/** `name=`, `title=` or `var=`; without a prefix, each in turn. With no id, or `_blank`, the newest pop-up. */
export async function findWindow(link: PageLink, id: string): Promise<WindowFacts | undefined> {
  const windows = await describeWindows(link);
  if (['', 'null', '_blank'].includes(id)) return windows.findLast(({ tab }) => tab !== link.home);
  const [, kind, wanted = id] = /^(name|title|var)=(.*)$/s.exec(id) ?? [];
  const named = (name: unknown) => windows.findLast((each) => each.name === name);
  const byVariable = async () => {
    const name = await link.home.mainFrame.run(
      `(() => { try { const other = window[${JSON.stringify(wanted)}]; return other.window === other ? other.name : ''; } catch { return ''; } })()`,
      'page',
    );
    return name ? named(name) : undefined;
  };
  const byTitle = () => windows.find(({ title }) => matchesPattern(wanted, title));
  if (kind) return kind === 'name' ? named(wanted) : kind === 'title' ? byTitle() : byVariable();
  return named(wanted) ?? (await byVariable()) ?? byTitle();
}

export async function selectWindow(link: PageLink, id: string, isPopup = false): Promise<void> {
  const tab = !isPopup && ['', 'null', 'name=null'].includes(id) ? link.home : (await findWindow(link, id))?.tab;
  if (!tab) {
    const known = (await describeWindows(link)).map(({ name, title }) => `name=${name} title=${title}`);
    throw new Error(`There is no such window; there are: ${known.join('; ')}`);
  }
  [link.tab, link.frames] = [tab, []];
}
