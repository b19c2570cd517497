// sinon's fake timers also replace these three functions. Node's own sockets and fetch look them up at each use, so a
// fake would stall every command, and no import of ours can help them.

type Schedule = (...args: unknown[]) => unknown;

const PLACES: [owner: object, name: string][] = [
  [process, 'nextTick'],
  [globalThis, 'queueMicrotask'],
  [globalThis, 'setImmediate'],
];
const real = PLACES.map(([owner, name]) => Reflect.get(owner, name) as Schedule);
const shields = new WeakSet<Schedule>();

/** Confines any fake that is installed to the code for which `seesFakes` holds. Its owner removes it as usual. */
export function shieldInputOutput(seesFakes: () => boolean): void {
  for (const [at, [owner, name]] of PLACES.entries()) {
    const fake = Reflect.get(owner, name) as Schedule | undefined;
    if (typeof fake !== 'function' || fake === real[at] || shields.has(fake)) continue;
    const shield = new Proxy(fake, {
      apply: (_, self, args: unknown[]) => Reflect.apply(seesFakes() ? fake : real[at]!, self, args),
    });
    shields.add(shield);
    Reflect.set(owner, name, shield);
  }
}
