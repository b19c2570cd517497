import { Browser } from '../../browser/browser.js';
import type { UserContext } from '../../browser/context/user-context.js';
import { PageStuckError } from '../../browser/steps/errors.js';
import { throwIfPhaseOver } from '../../browser/steps/phase.js';
import type { Tab } from '../../channel/channel.js';
import { ignore, InfrastructureError, messageOf, SetupError } from '../../support/errors.js';
import { pause } from '../../support/real-time.js';
import { within } from '../../support/time.js';
import { DataFiles } from '../data-files.js';
import { DialogQueue } from '../dialogs.js';
import { LIMITS, Mismatch, type TableDialect } from '../model.js';
import { asText, matchesPattern } from '../patterns.js';
import { substitute } from '../variables.js';
import { DIALECT_METHODS, formIn } from './dialects.js';
import { asMethod, BUILT_IN, type Form, goesOn, type Methods, methodsOfCommands } from './forms.js';
import { allowForNewPage } from './katalon.js';
import { NODE_METHODS } from './node-methods.js';
import { Mistake, PageLink } from './page-link.js';
import { RecorderWaits } from './recorder-waits.js';
import { expandInMacro, ignoresErrors, START_VARIABLES } from './uivision.js';
import { waitForNewPage, waitUntil } from './windows.js';

// These neither touch the page nor count as "the next action" for dialogs and page loads.
const QUIET =
  /^do(Echo|Store|Push|Add(To)?Collection|Set\w+(?<!Position)|WaitFor\w+|Pause|Select(Window|PopUp|Frame)|DeselectPopUp|Choose\w+|AnswerOnNextPrompt|Break|Load\w*Vars|(Store|Write|Append)(To)?(Csv|CSV|JSON)|Csv\w+|Assert|Verify)$|^get(Eval|Expression|MouseSpeed)$/;
const SETTLE_MS = 1000;
const NOT_THERE = /^(Element .* not found|There is no frame|Option .* not found)/s;
// Asking again would read the next dialog, or run a script twice.
const ASKED_ONCE = /^get(Alert|Confirmation|Prompt|Eval|Expression)$/;

/** Selenium Core's commands, for one user's browser. */
export class CoreSession {
  readonly link: PageLink;
  readonly dialogs = new DialogQueue();
  readonly waits: RecorderWaits;
  readonly data: DataFiles;
  speed = 0;
  /** Set by `assertErrorOnNext` and its kin. */
  expectsFailure = false;
  /** Hears that a command will take this long on purpose. */
  onLongWait: (ms: number) => void = ignore;
  #dialect: TableDialect = 'core';
  #known?: { added: Methods; userMethods: Methods };
  #depth = 0;

  constructor(userContext: UserContext, tab: Tab) {
    this.link = new PageLink(userContext, tab);
    this.waits = new RecorderWaits(this.link);
    this.data = new DataFiles(userContext.settings.root);
  }

  get variables(): Record<string, unknown> {
    return this.link.state.storedVars;
  }

  useDialect(dialect: TableDialect): void {
    this.#dialect = dialect;
    if (dialect === 'uivision') Object.assign(this.variables, START_VARIABLES);
  }

  /** Those of the extensions and user extensions. */
  async addedMethods(): Promise<Methods> {
    if (this.#known) return this.#known.added;
    const userMethods = this.link.hasScripts
      ? ((await this.link.call('userMethods', [], { needsWindow: false })).value as Methods)
      : {};
    const added = { ...methodsOfCommands(this.link.userContext.options.extensions.commands), ...userMethods };
    return (this.#known = { added, userMethods }).added;
  }

  /** Whether the test goes on after this command has not found what it wanted. */
  async goesOnAfter(name: string): Promise<boolean> {
    const form = formIn(this.#dialect, name, await this.addedMethods());
    return this.#dialect === 'core' ? goesOn(form) : /^verify/i.test(name);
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
  async expand(cell: string, isScript = false): Promise<string> {
    if (this.#dialect === 'uivision') return expandInMacro(this, cell, isScript);
    const inPage = async (method: string, text: string) =>
      (await this.link.call(method, [text], { needsWindow: false })).value as string;
    const script = /^javascript\{(.*)\}$/s.exec(cell)?.[1];
    if (script !== undefined) return inPage('toText', script);
    await this.addedMethods();
    const isOverridden = cell !== '' && ['replaceVariables', 'preprocessParameter'].some((name) => this.#isUsers(name));
    return substitute(isOverridden ? String(await inPage('preprocessParameter', cell)) : cell, this.variables);
  }

  /** As SelBlocks does: a stored variable may be named bare, and assigned to. */
  async evaluate(script: string): Promise<unknown> {
    return (await this.link.call('evaluate', [script], { needsWindow: false })).value;
  }

  async isTrue(condition: string): Promise<boolean> {
    const script = await this.expand(condition, true);
    return (await this.link.call('isTrue', [script], { needsWindow: false })).value === true;
  }

  async run(name: string, cells: string[]): Promise<unknown> {
    const form = formIn(this.#dialect, name, await this.addedMethods());
    if (this.speed > 0) await pause(this.allow(this.speed));
    const mustFail = this.expectsFailure;
    this.expectsFailure = false;
    const carryOut = async () => {
      const [target, value] = [
        await this.expand(cells[0] ?? '', form.method === 'doExecuteScript'),
        await this.expand(cells[1] ?? ''),
      ];
      const once = () => this.#carryOut(form, target, value);
      return this.#dialect === 'core' ? once() : this.#patiently(form, once);
    };
    if (this.#dialect === 'uivision') return this.#asInMacro(form, carryOut);
    if (!mustFail) return carryOut();
    if (!(await carryOut().then(() => false, isAboutThePage)))
      throw new Error('It passed, though the command before it wanted it to fail');
  }

  async #patiently({ kind, method }: Form, once: () => Promise<unknown>): Promise<unknown> {
    const { waits } = this;
    const { timeout } = this.link.userContext.settings;
    this.allow(2 * waits.elementMs + timeout);
    if (kind !== 'action' && kind !== 'waitFor') await waits.beforeRead();
    else if (!QUIET.test(method)) await waits.beforeAction();
    const isCheck = (kind === 'assert' || kind === 'verify') && !ASKED_ONCE.test(method);
    return waits.repeat(once, (error) => {
      if (error instanceof Mismatch) return isCheck ? timeout : 0;
      return NOT_THERE.test(messageOf(error)) ? waits.elementMs : 0;
    });
  }

  /** Under `!ERRORIGNORE`, a macro goes on, and can ask whether a command has failed. */
  async #asInMacro({ method }: Form, carryOut: () => Promise<unknown>): Promise<unknown> {
    try {
      const result = await carryOut();
      if (!QUIET.test(method)) this.variables['!LASTCOMMANDOK'] = true;
      return result;
    } catch (error) {
      Object.assign(this.variables, { '!LASTCOMMANDOK': false, '!STATUSOK': false });
      if (!isAboutThePage(error) || !ignoresErrors(this) || method === 'doThrowError') throw error;
      return this.link.userContext.report('warn', 'test', `Ignored, as !ERRORIGNORE asks: ${messageOf(error)}`);
    }
  }

  #isUsers(method: string): boolean {
    return Object.hasOwn(this.#known?.userMethods ?? {}, method);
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

    // A user extension may have added a kind of pattern.
    const isOwnKind = this.#isUsers(`pattern ${/^\w+(?=:)/.exec(rest)?.[0]}`);
    const fits = async (text: string) =>
      isOwnKind ? (await this.link.call('matchesPattern', [rest, text])).value === true : matchesPattern(rest, text);
    if (!isFlag) await fits('');
    const whyNot = async () => {
      const found = await read();
      if ((isFlag ? Boolean(found) : await fits(asText(found))) !== form.negated) return undefined;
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
    const isCore = this.#dialect === 'core';
    const unread = QUIET.test(method) || !isCore ? undefined : (dialogs.take('alert') ?? dialogs.take('confirm'));
    if (unread)
      throw new Error(
        `There was an unexpected ${unread.type === 'confirm' ? 'confirmation' : 'alert'}: ${JSON.stringify(unread.message)}`,
      );
    if (method.startsWith('doWaitFor') || waits)
      this.allow(Math.max(link.state.timeout, Number(value) || Number(target) || 0));
    await this.#invoke(method, target, value, waits);
    // A "javascript:" link runs a moment after its click.
    if (!QUIET.test(method)) await within(SETTLE_MS, link.userContext.context.flush(), ignore);
    if (waits) await (isCore ? waitForNewPage(link, link.state.timeout) : allowForNewPage(this));
  }

  async #invoke(method: string, target: string, value: string, waits = false, isFromPage = false): Promise<unknown> {
    throwIfPhaseOver();
    const { link } = this;
    const isUsers = !isFromPage && this.#isUsers(method);
    const inNode = [DIALECT_METHODS[this.#dialect], NODE_METHODS].find((table) => Object.hasOwn(table, method))?.[
      method
    ];
    const command = Object.entries(link.userContext.options.extensions.commands).find(
      ([name]) => asMethod(name) === method && !(method in BUILT_IN),
    )?.[1];
    const marks = method.startsWith('do') && (waits || !QUIET.test(method));
    if (!isUsers && (command ?? inNode)) {
      if (marks && method !== 'doOpen' && method !== 'doClose')
        await link.call('getExpression', [''], { marks, needsWindow: false });
      return command
        ? command(
            Browser.of(link.userContext, link.tab),
            ...(value === '' && command.length < 3 ? [target] : [target, value]),
          )
        : inNode!(this, target, value);
    }

    // Katalon Recorder's storeEval sees the variables by their names.
    if (method === 'getEval' && this.#dialect === 'katalon' && !isUsers) return (await this.evaluate(target)) ?? 'null';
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
