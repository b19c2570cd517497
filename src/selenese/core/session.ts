import { setTimeout as pause } from 'node:timers/promises';
import { Browser } from '../../browser/browser.js';
import type { UserContext } from '../../browser/context/user-context.js';
import { PageStuckError } from '../../browser/steps/errors.js';
import { throwIfPhaseOver } from '../../browser/steps/phase.js';
import type { Tab } from '../../channel/channel.js';
import { ignore, InfrastructureError, messageOf, SetupError } from '../../support/errors.js';
import { within } from '../../support/time.js';
import { DialogQueue } from '../dialogs.js';
import { LIMITS, Mismatch } from '../model.js';
import { asText, matchesPattern } from '../patterns.js';
import { substitute } from '../variables.js';
import { asMethod, BUILT_IN, BUILT_IN_FORMS, type Form, formOf, formsOf, type Methods } from './forms.js';
import { NODE_METHODS } from './node-methods.js';
import { Mistake, PageLink } from './page-link.js';
import { IMPOSSIBLE } from './table.js';
import { waitForNewPage, waitUntil } from './windows.js';

// These neither touch the page nor count as "the next action" for dialogs and page loads.
const QUIET =
  /^do(Echo|Store|Push|Add(To)?Collection|Set\w+(?<!Position)|WaitFor\w+|Pause|Select(Window|PopUp|Frame)|DeselectPopUp|Choose\w+|AnswerOnNextPrompt|Break)$|^get(Eval|Expression|MouseSpeed)$/;
const SETTLE_MS = 1000;

/** Selenium Core's commands, for one user's browser. */
export class CoreSession {
  readonly link: PageLink;
  readonly dialogs = new DialogQueue();
  speed = 0;
  /** Set by `assertErrorOnNext` and its kin. */
  expectsFailure = false;
  /** Hears that a command will take this long on purpose. */
  onLongWait: (ms: number) => void = ignore;
  #known?: { forms: Map<string, Form>; userMethods: Methods };
  #depth = 0;

  constructor(user: UserContext, tab: Tab) {
    this.link = new PageLink(user, tab);
  }

  get variables(): Record<string, unknown> {
    return this.link.state.storedVars;
  }

  /** The commands there are, with those of the extensions. */
  async forms(): Promise<Map<string, Form>> {
    if (this.#known) return this.#known.forms;
    const userMethods = this.link.hasScripts
      ? ((await this.link.call('userMethods', [], { needsWindow: false })).value as Methods)
      : {};
    const commands = Object.entries(this.link.user.options.extensions.commands).map(
      ([name, run]) => [asMethod(name), run.length - 1] as const,
    );
    const added = { ...Object.fromEntries(commands.filter(([method]) => !(method in BUILT_IN))), ...userMethods };
    return (this.#known = {
      forms: Object.keys(added).length > 0 ? formsOf({ ...BUILT_IN, ...added }) : BUILT_IN_FORMS,
      userMethods,
    }).forms;
  }

  setScript(id: string, source: string | undefined): void {
    this.link.setScript(id, source);
    this.#known = undefined;
  }

  allow(ms: number): number {
    this.onLongWait(ms);
    return ms;
  }

  async nested(work: () => Promise<void>): Promise<void> {
    if (this.#depth >= LIMITS.includeDepth)
      throw new Error(`commands call each other more than ${LIMITS.includeDepth} deep`);
    this.#depth++;
    await work().finally(() => this.#depth--);
  }

  /** A cell's text with its variables put in, or its `javascript{…}` evaluated. */
  async expand(cell: string): Promise<string> {
    const script = /^javascript\{(.*)\}$/s.exec(cell)?.[1];
    return script === undefined
      ? substitute(cell, this.variables)
      : ((await this.link.call('toText', [script], { needsWindow: false })).value as string);
  }

  async isTrue(condition: string): Promise<boolean> {
    return (await this.link.call('isTrue', [await this.expand(condition)], { needsWindow: false })).value === true;
  }

  async run(name: string, cells: string[]): Promise<unknown> {
    const form = formOf(name, await this.forms());
    if (this.speed > 0) await pause(this.allow(this.speed));
    const mustFail = this.expectsFailure;
    this.expectsFailure = false;
    const carryOut = async () =>
      this.#carryOut(form, await this.expand(cells[0] ?? ''), await this.expand(cells[1] ?? ''));
    if (!mustFail) return carryOut();
    if (!(await carryOut().then(() => false, isAboutThePage)))
      throw new Error('It passed, though the command before it wanted it to fail');
  }

  async #carryOut(form: Form, target: string, value: string): Promise<unknown> {
    if (form.kind === 'action') return this.#act(form.method, target, value, form.waits);
    if (form.kind === 'assertion') return void (await this.#invoke(form.method, target, value));

    // An accessor takes the target only if it has a parameter; what is left is the pattern or the variable.
    const isFlag = form.method.startsWith('is');
    const read = () => this.#invoke(form.method, form.parameters > 0 ? target : '', form.parameters > 1 ? value : '');
    const rest = form.parameters > 0 ? value : target;
    if (form.kind === 'read') return this.#invoke(form.method, target, value);
    if (!('negated' in form)) {
      const stored = await read();
      return void (this.variables[rest] = stored);
    }

    if (!isFlag) matchesPattern(rest, '');
    const whyNot = async () => {
      const found = await read();
      if ((isFlag ? Boolean(found) : matchesPattern(rest, asText(found))) !== form.negated) return undefined;
      return isFlag
        ? `wanted ${!form.negated}\nfound  ${form.negated}`
        : `wanted ${form.negated ? 'anything but ' : ''}${JSON.stringify(rest)}\nfound  ${JSON.stringify(asText(found).slice(0, 1000))}`;
    };
    // In Core an error satisfies a Not form, and a waitFor tries again after one.
    const forgiving = () =>
      whyNot().catch((error: unknown) => (isAboutThePage(error) && form.negated ? undefined : messageOf(error)));
    if (form.kind === 'waitFor') return waitUntil(this.link, this.allow(this.link.state.timeout), forgiving);
    const problem = await (form.negated ? forgiving() : whyNot());
    if (problem !== undefined) throw new Mismatch(problem);
    return undefined;
  }

  async #act(method: string, target: string, value: string, waits: boolean): Promise<void> {
    const { link, dialogs } = this;
    const unread = QUIET.test(method) ? undefined : (dialogs.take('alert') ?? dialogs.take('confirm'));
    if (unread)
      throw new Error(
        `There was an unexpected ${unread.type === 'confirm' ? 'confirmation' : 'alert'}: ${JSON.stringify(unread.message)}`,
      );
    if (method.startsWith('doWaitFor') || waits)
      this.allow(Math.max(link.state.timeout, Number(value) || Number(target) || 0));
    await this.#invoke(method, target, value, waits);
    // A "javascript:" link runs a moment after its click.
    if (!QUIET.test(method)) await within(SETTLE_MS, link.user.context.flush(), ignore);
    if (waits) await waitForNewPage(link, link.state.timeout);
  }

  async #invoke(method: string, target: string, value: string, waits = false, isFromPage = false): Promise<unknown> {
    throwIfPhaseOver();
    const { link } = this;
    const isUsers = !isFromPage && Object.hasOwn(this.#known?.userMethods ?? {}, method);
    const impossible = Object.entries(IMPOSSIBLE).find(([name]) => asMethod(name) === method);
    if (impossible && !isUsers) throw new Mistake(`${impossible[0]} cannot work on a modern browser: ${impossible[1]}`);
    const command = Object.entries(link.user.options.extensions.commands).find(
      ([name]) => asMethod(name) === method && !(method in BUILT_IN),
    )?.[1];
    const marks = method.startsWith('do') && (waits || !QUIET.test(method));
    if (!isUsers && (command ?? Object.hasOwn(NODE_METHODS, method))) {
      if (marks && method !== 'doOpen' && method !== 'doClose')
        await link.call('getExpression', [''], { marks, needsWindow: false });
      return command
        ? command(Browser.of(link.user, link.tab), ...(value === '' && command.length < 3 ? [target] : [target, value]))
        : NODE_METHODS[method]!(this, target, value);
    }

    const reply = await link.call(method, [target, value], { marks, needsWindow: !QUIET.test(method) });
    for (const [deferred, first = '', second = ''] of reply.deferred ?? [])
      await this.#invoke(deferred, first, second, false, true);
    if (!reply.hasCondition) return reply.value;
    const isMet = async () => ((await link.call('isConditionMet')).value ? undefined : 'its condition is still false');
    return waitUntil(link, this.allow(Number(reply.value) || link.state.timeout), isMet);
  }
}

/** Rethrows what no table can have meant: a lost browser, a stuck page, a wrong command. */
function isAboutThePage(error: unknown): true {
  const isStuck = error instanceof PageStuckError;
  if (error instanceof InfrastructureError || error instanceof Mistake || error instanceof SetupError || isStuck)
    throw error;
  throwIfPhaseOver();
  return true;
}
