import { packagePath } from '../../support/package.js';
import type { FromWorker, ToWorker, Work } from './messages.js';
import { type Breakdown, WatchedProcess } from './watched-process.js';

type Outcome = Extract<FromWorker, { type: 'listed' | 'done' | 'error' }>;

/** How a request ended. */
export type WorkerReply = Outcome | Breakdown;

// A worker's standard output and standard error.
const STREAMS = { inherit: ['inherit', 'inherit'], stderr: [2, 'inherit'], none: ['ignore', 'ignore'] } as const;

/** Where that which specs print goes. */
export type WorkerOutput = keyof typeof STREAMS;

export function browserKey(variant: number, alias: string): string {
  return `${variant} ${alias}`;
}

/** The scheduler's end of a worker. */
export class WorkerProcess extends WatchedProcess<ToWorker, FromWorker, Outcome> {
  /** The settings that it has, as JSON, by variant. */
  readonly #variants = new Map<number, string>();
  #lastBrowser?: string;

  constructor(
    start: Extract<ToWorker, { type: 'start' }>,
    number: number,
    { hasKeyboard, output = 'inherit' }: { hasKeyboard: boolean; output?: WorkerOutput },
    private readonly listener: (message: FromWorker) => void,
  ) {
    super(packagePath('dist', 'runner', 'execute', 'worker.js'), {
      cwd: start.root,
      env: { ...process.env, SELENAUT_WORKER: String(number) },
      stdio: [hasKeyboard ? 'inherit' : 'ignore', ...STREAMS[output], 'ipc'],
    });
    if (start.warmUp) this.#lastBrowser = browserKey(0, start.warmUp.browser);
    this.tell(start);
  }

  /** The `browserKey` of the browser that it used or started last. */
  get lastBrowser(): string | undefined {
    return this.#lastBrowser;
  }

  run({ settings, ...work }: Required<Work>, browser: string): Promise<WorkerReply> {
    const json = JSON.stringify(settings);
    const isKnown = this.#variants.get(work.variant) === json;
    this.#variants.set(work.variant, json);
    this.#lastBrowser = browser;
    return this.request(isKnown ? work : { ...work, settings });
  }

  protected receive(message: FromWorker): void {
    if (message.type === 'testBegun') this.expectWithin(message.limitMs);
    if (message.type === 'listed' || message.type === 'done' || message.type === 'error') this.reply(message);
    else this.listener(message);
  }
}
