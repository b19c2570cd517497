import type { Settings } from '../../config/settings.js';
import { loadExtensions } from '../../extensions/load.js';
import type { Reporter } from '../../extensions/run-parts.js';
import { ignore } from '../../support/errors.js';
import { callHook, HookStack } from './hook-stack.js';

/** What each `setUpRun` gave, by its extension's file. */
export type RunData = Record<string, unknown>;

/** The extensions' `setUpRun` and `tearDownRun`. */
export class RunHooks {
  readonly data: RunData = {};
  readonly reporters: { file: string; reporter: Reporter }[] = [];
  readonly #stack = new HookStack();
  #settingUp?: Promise<void>;

  /** An extension that several variants have is set up once, with the settings of the first. */
  setUp(variants: Settings[]): Promise<void> {
    return (this.#settingUp = this.#setUp(variants));
  }

  /** Gives the failures. After an interruption, it lets a set-up end first, so that its work is undone. */
  async tearDown(): Promise<string[]> {
    await this.#settingUp?.catch(ignore);
    return this.#stack.unwind();
  }

  async #setUp(variants: Settings[]): Promise<void> {
    const seen = new Set<string>();
    for (const { root, baseUrl, let: macros, extensions } of variants) {
      for (const { file, parts } of (await loadExtensions(extensions, root)).runParts) {
        if (seen.has(file)) continue;
        seen.add(file);
        const run = { root, baseUrl, let: macros };
        const given = await callHook(`${file}: setUpRun`, root, () => parts.setUpRun?.(run));
        let data: unknown = given;
        this.#stack.push(() =>
          callHook(`${file}: tearDownRun`, root, () => parts.tearDownRun?.({ ...run, data }), { mayExit: true }),
        );
        this.data[file] = data = await callHook(`${file}: setUpRun`, root, () => throughJson(given));
        this.reporters.push(...(parts.reporters ?? []).map((reporter) => ({ file, reporter })));
      }
    }
  }
}

/** A Map or a connection would silently arrive as `{}`, and a Date as text. */
function throughJson(data: unknown): unknown {
  const text = JSON.stringify(data, function (this: Record<string, unknown>, key, value: unknown) {
    const original = this[key];
    const kind = original === null || original === undefined ? 'Object' : (original.constructor?.name ?? 'Object');
    if (['Object', 'Array', 'String', 'Boolean'].includes(kind) || Number.isFinite(original)) return value;
    throw new Error(`its data goes to the workers as JSON, which cannot hold the ${kind}${key && ` at "${key}"`}.`);
  }) as string | undefined;
  return text && JSON.parse(text);
}
