// axe-core runs in each frame by itself, as its runPartial and finishRun are meant to be used.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { newHold } from '../browser/context/engine.js';
import type { Target } from '../browser/context/target.js';
import { CommandError } from '../browser/steps/errors.js';
import { NotYet, Wait } from '../browser/waiting/wait.js';
import type { Frame, World } from '../channel/channel.js';
import { isChromium } from '../session/capabilities.js';
import { checkKeys, unknownName } from '../support/nearest.js';
import type { AccessibleOptions } from './api.js';

interface Violation {
  id: string;
  impact: string;
  help: string;
  helpUrl: string;
  nodes: { target: unknown[]; failureSummary?: string }[];
}

const MOST_SHOWN = 3;
const SLOWEST_AUDIT_MS = 60_000;
// No timer fires in a frame whose sandbox allows no script, and axe takes each of its steps through one.
const TIMER = `(work, ms, ...rest) =>
  !ms && matchMedia('(scripting: none)').matches ? void Promise.resolve().then(work) : setTimeout(work, ms, ...rest)`;

export async function checkAccessible(target: Target, options: AccessibleOptions = {}): Promise<void> {
  checkKeys(options, ['tags', 'skip', 'exclude', 'timeout']);
  const { tags, skip = [], exclude = [] } = options;
  const { userContext } = target;
  // Firefox's sandbox keeps axe from the DOM's own functions.
  const world = isChromium(userContext.options.browser) ? userContext.engine.defaultWorld : 'page';
  const rules = Object.fromEntries(skip.map((id) => [id, { enabled: false }]));
  const auditor = new Auditor(target, world, { runOnly: tags, rules, resultTypes: ['violations'] });
  const wait = new Wait(target, options);
  let violations: Violation[] = [];
  const turn = async () => {
    const frameQuery = (await wait.route()).at(-1)!;
    await auditor.checkNames(frameQuery.frame, tags, skip);
    const { id, expression } = newHold();
    if (target.query.length > 0) await wait.ask({ ...frameQuery, world }, { kind: 'hold', as: 'element', id });
    const include = target.query.length > 0 ? `include: [${expression}],` : '';
    violations = await auditor.audit(frameQuery.frame, `{ ${include} exclude: ${JSON.stringify(exclude)} }`);
    if (violations.length > 0) throw new NotYet({ found: violations.flatMap(describe) });
  };
  await wait.until(turn).finally(() => violations.length > 0 && userContext.test?.attach('accessibility', violations));
}

class Auditor {
  readonly #source: string;
  readonly #options: string;

  constructor(
    private readonly target: Target,
    private readonly world: World,
    options: object,
  ) {
    this.#source = axeSource(target.userContext.settings.root);
    this.#options = JSON.stringify(options);
  }

  /** With a tag that it does not know, axe runs no rule and finds nothing. */
  async checkNames(frame: Frame, tags: string[] | undefined, skip: string[]): Promise<void> {
    if (tags?.length === 0) throw new CommandError(['tags is empty, so no rule would run']);
    const rules = await this.#call<{ ruleId: string; tags: string[] }[]>(frame, 'axe.getRules()');
    const kinds: [string, string[], string[]][] = [
      ['tag', tags ?? [], [...new Set(rules.flatMap((rule) => rule.tags))]],
      ['rule', skip, rules.map((rule) => rule.ruleId)],
    ];
    for (const [kind, given, known] of kinds) {
      const unknown = given.find((name) => !known.includes(name));
      if (unknown !== undefined) throw new CommandError([unknownName(kind, unknown, known)]);
    }
  }

  async audit(frame: Frame, context: string): Promise<Violation[]> {
    const partials = JSON.stringify(await this.#partials(frame, context));
    return this.#call(frame, `(await axe.finishRun(${partials}, ${this.#options})).violations`);
  }

  async #partials(frame: Frame, context: string): Promise<unknown[]> {
    const [children, own] = await this.#call<[{ frameSelector: unknown; frameContext: unknown }[], unknown]>(
      frame,
      `await (async (context) => [axe.utils.getFrameContexts(context), await axe.runPartial(context, ${this.#options})])(${context})`,
    );
    const partials = [own];
    for (const { frameSelector, frameContext } of children) {
      const child = await frame.child(`axe.utils.shadowSelect(${JSON.stringify(frameSelector)})`, this.world);
      partials.push(...(await this.#partials(child, JSON.stringify(frameContext))));
    }
    return partials;
  }

  async #call<T>(frame: Frame, expression: string): Promise<T> {
    const run = (source: string) =>
      new Wait(this.target, { timeout: SLOWEST_AUDIT_MS }).answered(frame.run(source, this.world));
    if ((await run('typeof window.axe?.runPartial')) !== 'function')
      await run(`(((define, module, setTimeout) => {${this.#source}\n})(undefined, undefined, ${TIMER}), '')`);
    return JSON.parse(await run(`(async (axe) => JSON.stringify(${expression}))(window.axe)`)) as T;
  }
}

function axeSource(root: string): string {
  for (const from of [path.join(root, 'package.json'), import.meta.url]) {
    try {
      return readFileSync(createRequire(from).resolve('axe-core/axe.min.js'), 'utf8');
    } catch {
      // The next place may have it.
    }
  }
  throw new Error('this assertion needs axe-core. Install it with: npm install --save-dev axe-core');
}

function describe({ id, impact, help, helpUrl, nodes }: Violation): string[] {
  const places = nodes.slice(0, MOST_SHOWN).map(({ target }) => `  ${target.flat().join(' >> ')}`);
  const more = nodes.length > MOST_SHOWN ? [`  and ${nodes.length - MOST_SHOWN} more`] : [];
  return [`${id} (${impact}): ${help}`, ...places, ...more, `  ${helpUrl.replace(/\?.*/, '')}`];
}
