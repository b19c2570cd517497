// A test has one history in all jobs, unless one run has taken it in several, as for two deployments. Each of those jobs
// then has its own, whether it runs alone or inside another.

const JOB = /(?<= \[[^[\]]*), job=([^,\]]*)(?=[^[]*\]$)/;

/** The keys that stand for one test on one browser. */
interface Namesakes {
  keys: Set<string>;
  /** The jobs that have met another in one run. */
  apart: Set<string>;
}

export function withoutJob(key: string): string {
  return key.replace(JOB, '');
}

export class JobKeys {
  readonly #byTest = new Map<string, Namesakes>();
  readonly #byKey = new Map<string, Namesakes>();

  constructor(stored: Iterable<string>) {
    for (const key of stored) this.#namesakesOf(key).keys.add(key);
  }

  /** Whether any test is stored under several keys. */
  get hasNamesakes(): boolean {
    return [...this.#byTest.values()].some(({ keys }) => keys.size > 1);
  }

  /** Takes the keys of all tests of one run. */
  noteRun(keys: string[]): void {
    const first = new Map<Namesakes, string>();
    for (const key of keys) {
      const namesakes = this.#namesakesOf(key);
      const other = first.get(namesakes) ?? first.set(namesakes, key).get(namesakes)!;
      if (other !== key) namesakes.apart.add(jobOf(key)).add(jobOf(other));
    }
  }

  /** The stored keys whose results are the history of this one. */
  storedFor(key: string): string[] {
    const { keys, apart } = this.#namesakesOf(key);
    const job = jobOf(key);
    if (job === '' || ![...apart].some((each) => isOneJob(each, job))) return [...keys];
    return [...keys].filter((each) => jobOf(each) === '' || isOneJob(jobOf(each), job));
  }

  /** One for each history, as people read it. */
  shown(): string[] {
    return [...this.#byTest].flatMap(([test, { keys, apart }]) => {
      if (apart.size === 0) return keys.size > 0 ? [test] : [];
      const isLonger = (job: string) => [...apart].some((other) => other !== job && job.endsWith(`/${other}`));
      return [...keys].filter((key) => apart.has(jobOf(key)) && !isLonger(jobOf(key)));
    });
  }

  #namesakesOf(key: string): Namesakes {
    const known = this.#byKey.get(key);
    if (known) return known;
    const test = withoutJob(key);
    const namesakes = this.#byTest.get(test) ?? { keys: new Set(), apart: new Set() };
    this.#byTest.set(test, namesakes);
    this.#byKey.set(key, namesakes);
    return namesakes;
  }
}

function jobOf(key: string): string {
  return JOB.exec(key)?.[1] ?? '';
}

/** `staging/shop` is `shop`, as `staging` runs it. */
function isOneJob(a: string, b: string): boolean {
  return a === b || a.endsWith(`/${b}`) || b.endsWith(`/${a}`);
}
