import { unlessGone } from '../../channel/channel.js';
import type { DragData, DragGoal, Point } from '../../injected/protocol.js';
import { ignore } from '../../support/errors.js';
import type { Wait } from '../waiting/wait.js';
import type { Aimed } from './pointer.js';

/** Node's half of a native drag by script, for browsers whose drivers never drop one: see injected/goals/drag.ts. */
export class ScriptedDrag {
  #source?: Aimed;
  #destination?: Aimed;
  #data: DragData = {};

  constructor(private readonly wait: Wait) {}

  /** Before the button goes down. */
  async watch(source: Aimed): Promise<void> {
    this.#source = source;
    await this.#ask(source, { kind: 'drag', step: 'watch' });
  }

  /** Gives false if the press has begun no native drag. */
  async start(): Promise<boolean> {
    const data = (await this.#ask(this.#source!, { kind: 'drag', step: 'start' })) as DragData | undefined;
    this.#data = data ?? {};
    return data !== undefined;
  }

  async move(point: Point, within: Aimed): Promise<void> {
    this.#destination = within;
    await this.#ask(within, { kind: 'drag', step: 'move', point, data: this.#data });
  }

  async drop(destination: Aimed): Promise<void> {
    const goal = { kind: 'drag', step: 'drop', point: destination.ownPoint!, data: this.#data } as const;
    // Another page may be just what the drop was for.
    const wasDropped = (await this.#ask(destination, goal).catch(unlessGone)) !== false;
    await this.#ask(this.#source!, { kind: 'drag', step: 'release', wasDropped }).catch(unlessGone);
  }

  async end(): Promise<void> {
    for (const each of [this.#source, this.#destination])
      if (each) await this.#ask(each, { kind: 'drag', step: 'end' }).catch(ignore);
  }

  /** In the page's world, since the page must be able to read and write what is dragged. */
  async #ask({ route }: Aimed, goal: DragGoal): Promise<unknown> {
    return (await this.wait.ask({ frame: route.at(-1)!.frame, query: [], world: 'page' }, goal)).value;
  }
}
