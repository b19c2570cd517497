// Firefox and WebKit begin a native drag for their drivers, and never drop it. So the browser's own drag is called off
// as it begins, and its events are sent by script.
import { elementAt, isElement, lineage } from '../dom';
import { withPageBuiltIns } from '../natives';
import type { DragData, DragGoal, Point } from '../protocol';
import { type Progress, reached } from './look';

const RELEASE_EVENTS = ['pointerup', 'mouseup', 'click'];

interface Drag {
  press?: MouseEvent;
  pressed?: Element;
  source?: Element;
  transfer?: DataTransfer;
  over?: Element;
  point?: Point;
  isAccepted?: boolean;
  stop: AbortController;
}

let current: Drag | undefined;

export function drag(goal: DragGoal): Progress {
  if (goal.step === 'watch' || goal.step === 'end') {
    current?.stop.abort();
    current = goal.step === 'watch' ? watch() : undefined;
    return reached();
  }
  // The destination may be in another document than the source.
  current ??= { stop: new AbortController() };
  if (goal.step === 'start') return reached(start(current));
  if (goal.step === 'release') return reached(release(current, goal.wasDropped));
  current.transfer ??= transferOf(goal.data);
  return reached(goal.step === 'move' ? move(current, goal.point) : drop(current));
}

function watch(): Drag {
  const state: Drag = { stop: new AbortController() };
  const options = { capture: true, signal: state.stop.signal };
  const onPress = (event: MouseEvent) => {
    state.press = event;
    state.pressed = event.composedPath()[0] as Element;
  };
  const onStart = (event: DragEvent) => {
    if (!event.isTrusted) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    const target = event.composedPath()[0] as Node;
    state.source = isElement(target) ? target : target.parentElement!;
    state.transfer = transferOf(dataOf(event.dataTransfer));
  };
  window.addEventListener('mousedown', onPress, options);
  window.addEventListener('dragstart', onStart, options);
  return state;
}

function start(state: Drag): DragData | undefined {
  const { press, pressed } = state;
  if (pressed && !press?.defaultPrevented) state.source ??= lineage(pressed).find(wouldDrag);
  if (!state.source) return undefined;
  const { href, src } = state.source as { href?: unknown; src?: unknown };
  const url = href ?? src;
  state.transfer ??= transferOf(typeof url === 'string' ? { 'text/uri-list': url, 'text/plain': url } : {});
  state.point = { x: press?.clientX ?? 0, y: press?.clientY ?? 0 };
  return fire(state, state.source, 'dragstart') ? dataOf(state.transfer) : undefined;
}

/** WebKit begins no drag at all for its driver, so there links and images are judged here too. */
function wouldDrag(element: Element): boolean {
  const userDrag = getComputedStyle(element).getPropertyValue('-webkit-user-drag');
  return (
    element.matches('[draggable=true]') || (/^(auto|element)$/.test(userDrag) && (element as HTMLElement).draggable)
  );
}

function move(state: Drag, point: Point): void {
  state.point = point;
  if (state.source) fire(state, state.source, 'drag');
  const [left, over] = [state.over, elementAt(point.x, point.y)];
  state.over = over;
  if (over !== left) {
    if (over) fire(state, over, 'dragenter', left);
    if (left) fire(state, left, 'dragleave', over);
  }
  const { effectAllowed } = state.transfer!;
  state.transfer!.dropEffect = /^(copy|link)(Link)?$|^none$/.test(effectAllowed)
    ? (effectAllowed.slice(0, 4) as 'copy')
    : 'move';
  state.isAccepted = over !== undefined && !fire(state, over, 'dragover') && isAllowed(state.transfer!);
}

function isAllowed({ effectAllowed, dropEffect }: DataTransfer): boolean {
  return (
    dropEffect !== 'none' &&
    (/^(all|uninitialized)$/.test(effectAllowed) || effectAllowed.toLowerCase().includes(dropEffect))
  );
}

function drop(state: Drag): boolean {
  if (state.over) fire(state, state.over, state.isAccepted ? 'drop' : 'dragleave');
  return state.isAccepted === true;
}

/** After a native drag, the page hears nothing of the button's release. */
function release(state: Drag, wasDropped: boolean): void {
  if (!wasDropped) state.transfer!.dropEffect = 'none';
  fire(state, state.source!, 'dragend');
  const swallow = (event: Event) => {
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  for (const type of RELEASE_EVENTS)
    window.addEventListener(type, swallow, { capture: true, signal: state.stop.signal });
}

/** Gives false if the page cancelled the event. */
function fire({ transfer, point }: Drag, target: Element, type: string, relatedTarget?: Element): boolean {
  const { x, y } = point!;
  const event = new DragEvent(type, {
    ...{
      clientX: x,
      clientY: y,
      screenX: x,
      screenY: y,
      buttons: /^(drop|dragend)$/.test(type) ? 0 : 1,
      relatedTarget,
    },
    ...{ view: window, bubbles: true, composed: true, cancelable: type !== 'dragleave' && type !== 'dragend' },
  });
  // The constructor would give each event a copy in some browsers.
  Object.defineProperty(event, 'dataTransfer', { value: transfer });
  return withPageBuiltIns(() => target.dispatchEvent(event));
}

function transferOf(data: DragData): DataTransfer {
  const transfer = new DataTransfer();
  for (const [type, value] of Object.entries(data)) transfer.setData(type, value);
  // Outside a real drag, these may ignore what is written to them.
  Object.defineProperty(transfer, 'effectAllowed', { value: 'uninitialized', writable: true });
  Object.defineProperty(transfer, 'dropEffect', { value: 'none', writable: true });
  return transfer;
}

function dataOf(transfer: DataTransfer | null): DragData {
  const types = Array.from(transfer?.types ?? []).filter((type) => type !== 'Files' && !type.includes('x-moz-'));
  return Object.fromEntries(types.map((type) => [type, transfer!.getData(type)]));
}
