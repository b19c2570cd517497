// The entry of the recorder and of pick(). It is bundled into a function of the users' `locators`, a `mark`, and
// the `known` queries of the project's page objects.
import '../form/strategies';
import '../strategies/built-in';
import '../table/state';
import { controlOf } from '../dom';
import { valueOf } from '../state';
import { registerCustomStrategies, type Strategy } from '../strategies/registry';
import { pathData } from '../suggest/addresses';
import { textOf } from '../text';
import { isSecret, watchInput } from './deeds';
import { visibleReadyQueries } from './fields';
import { locate } from './locate';
import type { Deed, Located, Message } from './messages';
import { type Mode, showOverlay } from './overlay';
import { pickWith } from './picker';

declare const locators: Record<string, Strategy>;
/** Begins each of our lines on the console, which outlasts a page that is leaving. Empty for pick(). */
declare const mark: string;

type Told<M = Message> = M extends unknown ? Omit<M, 'frames' | 'url'> : never;

const SCREEN_LOOK_MS = 300;

registerCustomStrategies(locators);

function childrenOf(parent: Window): Window[] {
  return Array.from({ length: parent.length }, (_, at) => parent[at]!);
}

function record(): void {
  const write = console.debug.bind(console);
  const pathTo = (own: Window): number[] =>
    own === own.parent ? [] : [...pathTo(own.parent), childrenOf(own.parent).indexOf(own)];
  const tell = (message: Told) =>
    write(mark + JSON.stringify({ ...message, frames: pathTo(window), url: location.href }));
  let toldScreen = '';
  const tellScreen = () => {
    if (window !== window.top || !document.body || location.href === 'about:blank') return;
    const screen = { ready: visibleReadyQueries(), pathData: pathData() };
    if (toldScreen !== (toldScreen = JSON.stringify([location.href, screen]))) tell({ type: 'screen', screen });
  };
  const tellDeed = (deed: Deed, target: Located) => {
    if (deed.type !== 'fill') tellScreen();
    tell({ type: 'deed', deed, target });
  };
  const tellHovers = watchInput(tellDeed);
  addEventListener('focusin', tellScreen, true);
  const tellFrames = () => {
    const elements = [...document.querySelectorAll<HTMLIFrameElement>('iframe, frame')];
    const owners = childrenOf(window).map((child) => elements.find((each) => each.contentWindow === child));
    if (owners.length > 0) tell({ type: 'frames', children: owners.map((owner) => (owner ? locate(owner) : null)) });
  };

  let current: Mode = '';
  let showMode: ((mode: Mode) => void) | undefined;
  const setMode = (mode: Mode, own: Window = window.top!) => [
    own.postMessage({ [mark]: mode }, '*'),
    ...childrenOf(own).map((child): unknown => setMode(mode, child)),
  ];
  const enter = (mode: Mode) => {
    current = mode;
    showMode?.(mode);
    if (mode === '') return pickWith(undefined);
    pickWith((element) => {
      tellHovers(element);
      tellDeed(...assertion(mode, element));
      enter('');
      setMode('');
    });
  };
  addEventListener(
    'message',
    (event: MessageEvent<Record<string, Mode> | null>) => {
      if (typeof event.data?.[mark] !== 'string') return;
      event.stopImmediatePropagation();
      enter(event.data[mark]);
    },
    true,
  );

  document.addEventListener(
    'load',
    ({ target }) => /^i?frame$/.test((target as Element).localName) && tellFrames(),
    true,
  );
  addEventListener('blur', tellFrames);
  if (window !== window.top || location.href === 'about:blank') return;

  const [entry] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  tell({
    type: 'load',
    how: entry?.type ?? 'navigate',
    isCaused: document.referrer !== '' && entry?.type === 'navigate',
  });
  addEventListener(
    'pageshow',
    ({ persisted }) => persisted && tell({ type: 'load', how: 'back_forward', isCaused: false }),
  );
  const { navigation } = window as unknown as { navigation?: EventTarget };
  navigation?.addEventListener(
    'navigate',
    (event) =>
      (event as Event & { destination: { sameDocument: boolean } }).destination.sameDocument ||
      tell({ type: 'leaving' }),
  );
  navigation?.addEventListener('currententrychange', () => tell({ type: 'moved' }));
  const showBar = () => {
    showMode = showOverlay({
      isAtBottom: Reflect.get(window, mark) === 'bottom',
      onMode(mode) {
        enter(mode === current ? '' : mode);
        setMode(current);
      },
      onMove: (isAtBottom) => tell({ type: 'bar', isAtBottom }),
      onStop() {
        tellScreen();
        tell({ type: 'stop' });
      },
    });
    tellFrames();
    setInterval(tellScreen, SCREEN_LOOK_MS);
  };
  // A recording may begin where a test has ended.
  if (document.readyState === 'loading') addEventListener('DOMContentLoaded', showBar);
  else showBar();
}

function assertion(mode: Exclude<Mode, ''>, element: Element): [Deed, Located] {
  const control = controlOf(element);
  const value =
    mode === 'assertValue' || element.matches('textarea, input:not([type=button], [type=submit])')
      ? valueOf(control)
      : undefined;
  // A password is never written down.
  if (mode === 'assertVisible' || (value !== undefined && isSecret(control)))
    return [{ type: 'assertVisible' }, locate(element)];
  return value === undefined
    ? [{ type: 'assertText', value: textOf(element) }, locate(element, true)]
    : [{ type: 'assertValue', value }, locate(control, true)];
}

if (mark) record();
else {
  let picked: Located | undefined;
  const picker = {
    start() {
      picked = undefined;
      pickWith((element) => {
        picked = locate(element);
        pickWith(undefined);
      });
    },
    stop: () => pickWith(undefined),
    picked: () => picked ?? null,
    frames: () => [...document.querySelectorAll('iframe, frame')].map((each) => locate(each)),
  };
  Object.defineProperty(window, '__selenautPicker', { value: picker, configurable: true });
}
