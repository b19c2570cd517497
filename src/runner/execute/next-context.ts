// Where a test's context comes from: the warm one of the test before, a spare made ahead of time, or a new one.
import { UserContext, type UserContextOptions } from '../../browser/context/user-context.js';
import { forgetInput } from '../../browser/input/send.js';
import type { Channel } from '../../channel/channel.js';
import { ignore } from '../../support/errors.js';

export interface Wishes {
  /** Whether another test is likely to follow. */
  expectsMore: boolean;
  /** It must not have served another test. */
  isNew?: boolean;
  /** Hears why a warm context could not be kept. */
  onCold?(cause: string): void;
}

/** The contexts that wait in one browser. */
export class NextContext {
  #spare?: Promise<UserContext | undefined>;
  #warm?: Promise<UserContext | string>;

  constructor(private readonly channel: Channel) {}

  async take(options: UserContextOptions, { expectsMore, isNew, onCold }: Wishes): Promise<UserContext> {
    const warm = await this.#takeWarm();
    if (typeof warm === 'string') onCold?.(warm);
    else if (warm && !isNew && fits(warm, options)) return warm;
    else await warm?.close();

    const waiting = this.#spare;
    this.#spare = undefined;
    const spare = await waiting;
    if (spare && !fits(spare, options)) await spare.close();
    const userContext = spare && fits(spare, options) ? spare : await UserContext.open(this.channel, options);
    // Elsewhere a new window would take the focus from the test's, or be seen by it.
    const isUnnoticed = this.channel.name === 'cdp' && options.browser.headless && !options.persistent;
    const isNeeded = expectsMore && (!options.warm || typeof warm === 'string');
    if (isNeeded && isUnnoticed) this.#spare ??= UserContext.open(this.channel, options).catch(ignore);
    return userContext;
  }

  /** Gives false if its context cannot be kept, and is to be closed. */
  async keepWarm(userContext: UserContext): Promise<boolean> {
    forgetInput(userContext.context.firstTab);
    this.#warm = userContext.reset();
    return typeof (await this.#warm) !== 'string';
  }

  async dropWarm(): Promise<void> {
    const warm = await this.#takeWarm();
    if (typeof warm === 'object') await warm.close();
  }

  #takeWarm(): Promise<UserContext | string> | undefined {
    const warm = this.#warm;
    this.#warm = undefined;
    return warm;
  }
}

function fits({ options }: UserContext, wanted: UserContextOptions): boolean {
  return (['settings', 'persistent', 'warm'] as const).every((key) => options[key] === wanted[key]);
}
