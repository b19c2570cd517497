// Pages overwrite built-ins. Where the engine shares the page's world, it puts the originals back for as long as it
// runs, which is never across an await. This file must itself work with any built-in broken: hence the plain loops.

type Holder = Record<string, unknown>;
type Swap = { holder: Holder; name: string; theirs: PropertyDescriptor };

const GLOBALS = ['Array', 'Object', 'String', 'Number', 'Math', 'JSON', 'Map', 'Set', 'WeakMap', 'RegExp', 'Error'];
const DOM_GLOBALS = ['Event', 'InputEvent', 'DOMMatrix', 'URL', 'CSS', 'getComputedStyle'];
const DOM_TYPES = ['EventTarget', 'Node', 'Element', 'HTMLElement', 'Document', 'DocumentFragment', 'NodeList'];
// Instances of these are made by syntax, whatever the global name has become.
const INTRINSICS: [string, Holder][] = [
  ['Array', [].constructor as unknown as Holder],
  ['Object', {}.constructor as unknown as Holder],
  ['String', ''.constructor as unknown as Holder],
  ['RegExp', /./.constructor as unknown as Holder],
];

let pristine: (Window & typeof globalThis) | undefined;
let swaps: Swap[] | undefined;
let shared = true;

export function isNative(value: unknown): boolean {
  if (typeof value !== 'function') return false;
  // eslint-disable-next-line @typescript-eslint/restrict-template-expressions
  const source = `${value}`;
  for (let at = source.length - 1; at > 0 && at > source.length - 24; at--) {
    if (source[at] === ']') return source[at - 1] === 'e' && source[at - 12] === '[' && source[at - 11] === 'n';
  }
  return false;
}

/** In a world of its own the engine has nothing to put back. */
export function setSharedWithPage(value: boolean): void {
  shared = value;
}

export function withNatives<T>(work: () => T): T {
  if (swaps || !shared) return work();
  enterNatives();
  try {
    return work();
  } finally {
    leaveNatives();
  }
}

/** For the users' own strategies, which may call the page's libraries. */
export function withPageBuiltIns<T>(work: () => T): T {
  if (!swaps) return work();
  leaveNatives();
  try {
    return work();
  } finally {
    enterNatives();
  }
}

export function enterNatives(): void {
  swaps = [];
  const page = window as unknown as Record<string, Holder | undefined>;
  for (let i = 0; i < GLOBALS.length; i++) restoreGlobal(GLOBALS[i]!);
  for (let i = 0; i < DOM_GLOBALS.length; i++) restoreGlobal(DOM_GLOBALS[i]!);
  for (let i = 0; i < INTRINSICS.length; i++) {
    const name = INTRINSICS[i]![0];
    restoreMembers(INTRINSICS[i]![1], (realm) => realm[name]!);
    restoreMembers(INTRINSICS[i]![1].prototype as Holder, (realm) => realm[name]!.prototype as Holder);
  }
  restoreMembers(page.JSON, (realm) => realm.JSON!);
  restoreMembers(page.Math, (realm) => realm.Math!);
  restoreMembers(page.Map?.prototype as Holder, (realm) => realm.Map!.prototype as Holder);
  restoreMembers(page.Set?.prototype as Holder, (realm) => realm.Set!.prototype as Holder);
  for (let i = 0; i < DOM_TYPES.length; i++) {
    const name = DOM_TYPES[i]!;
    restoreMembers(page[name]?.prototype as Holder, (realm) => realm[name]!.prototype as Holder);
  }
  // A member of the document itself hides the prototype's.
  restoreMembers(document as unknown as Holder, () => ({}));
}

export function leaveNatives(): void {
  const done = swaps ?? [];
  swaps = undefined;
  for (let i = done.length - 1; i >= 0; i--) {
    pristine!.Reflect.defineProperty(done[i]!.holder, done[i]!.name, done[i]!.theirs);
  }
}

function realm(): Window & typeof globalThis {
  if (pristine) return pristine;
  const frame = document.createElementNS('http://www.w3.org/1999/xhtml', 'iframe') as HTMLIFrameElement;
  document.documentElement.appendChild(frame);
  pristine = frame.contentWindow as Window & typeof globalThis;
  // Some engines make these lazily, and no longer once the frame is gone.
  for (const names of [GLOBALS, DOM_GLOBALS, DOM_TYPES, ['Reflect']]) {
    for (let i = 0; i < names.length; i++) void (pristine as unknown as Holder)[names[i]!];
  }
  frame.remove();
  return pristine;
}

function reflect(): typeof Reflect {
  const own = window.Reflect as typeof Reflect | undefined;
  return (
    pristine?.Reflect ??
    (own && isNative(own.ownKeys) && isNative(own.getOwnPropertyDescriptor) ? own : realm().Reflect)
  );
}

function restoreGlobal(name: string): void {
  const page = window as unknown as Holder;
  const value = page[name];
  const isNamespace = name === 'JSON' || name === 'Math' || name === 'CSS';
  if (isNamespace ? typeof value === 'object' && value !== null : isNative(value)) return;
  let original = (realm() as unknown as Holder)[name];
  if (name === 'getComputedStyle') original = (original as () => unknown).bind(window);
  swap(page, name, { value: original });
}

function restoreMembers(holder: Holder | undefined, original: (realm: Record<string, Holder>) => Holder): void {
  if (!holder) return;
  const tools = reflect();
  const names = tools.ownKeys(holder) as string[];
  for (let i = 0; i < names.length; i++) {
    const name = names[i]!;
    const theirs = tools.getOwnPropertyDescriptor(holder, name)!;
    const value: unknown = theirs.value;
    const broken = typeof value === 'function' ? !isNative(value) : 'value' in theirs && value == null;
    if (!broken) continue;
    swap(holder, name, tools.getOwnPropertyDescriptor(original(realm() as unknown as Record<string, Holder>), name));
  }
}

function swap(holder: Holder, name: string, original: PropertyDescriptor | undefined): void {
  const tools = realm().Reflect;
  const theirs = tools.getOwnPropertyDescriptor(holder, name);
  if (!theirs) return;
  const changed = original ? tools.defineProperty(holder, name, original) : tools.deleteProperty(holder, name);
  if (changed) swaps![swaps!.length] = { holder, name, theirs };
}
