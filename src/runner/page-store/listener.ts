// Under `pages.store`: keeps what a passing test's locators matched, and says at a failure whether one can be repaired.
import { Settling } from '../../browser/actions/settle.js';
import type { Target } from '../../browser/context/target.js';
import { outsidePhases } from '../../browser/steps/phase.js';
import type { OpenStep, StepStart } from '../../browser/steps/step.js';
import type { Replacement } from '../../config/settings.js';
import type { Match } from '../../injected/protocol.js';
import type { Purpose } from '../../injected/screen/format.js';
import { normalizePath, requestName } from '../../report/changes/normalize.js';
import { passOf } from '../../report/changes/pass.js';
import type { Attempt, Diagnosis } from '../../report/model.js';
import { locatedKey, type TestRecord, type Use } from '../../report/page-store/format.js';
import { PageStore } from '../../report/page-store/store.js';
import { redactJson } from '../../report/redact.js';
import { ignore, messageOf } from '../../support/errors.js';
import { isSameSearch, isSearch } from '../../support/query-steps.js';
import { realNow } from '../../support/real-time.js';
import { userFrames } from '../../support/stack.js';
import { within } from '../../support/time.js';
import type { AttemptListener } from '../attempt/listener.js';
import type { AttemptRecorder } from '../attempt/recorder.js';
import { diagnose, otherChange, otherRequests, usesOf } from './diagnosis.js';
import { fieldsUsedBy, purposeOf } from './field-uses.js';
import { type Look, Looks } from './looks.js';

/** A step with a locator, as it runs. */
interface Watched {
  start: StepStart;
  target: Target;
  purpose: Purpose;
  match?: Match;
  isNoted?: boolean;
}

interface Noted {
  use: Use;
  look?: Look;
  lookKey: string;
  atMs: number;
}

// A page that is stuck or leaving gives no look, and the test must go on.
const LOOK_MS = 5000;
const MOST_USES = 500;

const stores = new Map<string, PageStore>();
/** What this process has looked at in tests that passed. Each locator costs one look in a run, not one in each test. */
const settled = new Map<string, Look>();

export class PageStoreListener implements AttemptListener {
  readonly #store: PageStore;
  readonly #looks: Looks;
  readonly #noted: Noted[] = [];
  /** Present in a trial, which stores nothing. */
  readonly #repairs: readonly Replacement[] | undefined;
  #screen: { page?: object; path?: string; hasActed?: boolean } = {};
  #failing: Watched[] = [];
  #diagnosis?: Diagnosis;
  #failedAtMs?: number;

  /** `test` is the test's key in the store. */
  constructor(
    private readonly recorder: () => AttemptRecorder,
    private readonly test: string,
    { root, debug }: AttemptRecorder['host']['settings'],
  ) {
    this.#store = stores.get(root) ?? stores.set(root, new PageStore(root)).get(root)!;
    this.#looks = new Looks(this.#store);
    this.#repairs = debug.stress && (debug.stress.repairs ?? []);
  }

  stepBegun(start: StepStart, step: OpenStep): OpenStep {
    if (start.runsUserCode) return step;
    const own: Watched | undefined = start.target?.query.length
      ? { start, target: start.target, purpose: purposeOf(start.title) }
      : undefined;
    const all = own ? [own] : [];
    let hasFailed = false;
    return {
      ...step,
      matched: (match) => {
        if (own) own.match = match;
        step.matched?.(match);
      },
      uses: (target, purpose) => all.push({ start, target, purpose }),
      ready: async () => {
        await step.ready?.();
        if (own) await this.#note(own);
      },
      end: (title, failed) => {
        hasFailed = failed;
        // The innermost step fails first, and those around it with it.
        if (!failed) this.#failing = [];
        else if (all.length > 0 && (this.#failing[0]?.start.depth ?? 0) <= start.depth) this.#failing = all;
        step.end(title, failed);
      },
      after: async (target) => {
        for (const each of hasFailed ? [] : all) await this.#note(each);
        await step.after?.(target);
      },
    };
  }

  /** What a repaired click has set off may still be on its way. */
  async check(): Promise<undefined> {
    const target = this.#repairs?.length ? this.recorder().host.lastTarget() : undefined;
    if (target) await outsidePhases(() => new Settling({ ...target, frames: [], query: [] }).settled()).catch(ignore);
  }

  async failed(): Promise<void> {
    if (this.#failedAtMs !== undefined) return;
    this.#failedAtMs = realNow() - this.recorder().began;
    const record = this.#failing.length > 0 && this.#store.recordOf(this.test);
    for (const { target, purpose, match, start } of record ? this.#failing : []) {
      const find = async () => {
        const path = match?.page ?? (await this.#looks.take({ ...target, query: [] })).path;
        return diagnose(target, purpose, usesOf(record as TestRecord, target, this.#repairs ?? []), path);
      };
      const found = await within(LOOK_MS * 2, outsidePhases(find).catch(ignore), ignore);
      const places = userFrames(start.site.stack, this.#store.root).map(({ place }) => place);
      this.#diagnosis ??= found && { ...found, places };
    }
  }

  finishing(attempt: Attempt): void {
    try {
      this.#addRequests(attempt);
      if (attempt.status === 'passed' && !this.#repairs) return this.#keep(attempt);
      const diagnosis = attempt.status === 'passed' ? this.#checkRepairs(attempt) : this.#diagnosis;
      const change = diagnosis && otherChange(attempt, this.#store.recordOf(this.test)!, this.#failedAtMs);
      if (diagnosis) attempt.diagnosis = change ? { ...diagnosis, locator: undefined, refusal: change } : diagnosis;
    } catch (error) {
      this.recorder().host.emit({
        type: 'warning',
        text: `The views of page objects could not be stored: ${messageOf(error).split(',')[0]}`,
      });
    }
  }

  async #note(watched: Watched): Promise<void> {
    const { target, purpose, match, start } = watched;
    if (watched.isNoted || this.#noted.length >= MOST_USES) return;
    watched.isNoted = true;
    const isNewScreen =
      purpose === 'waits' || (match && normalizePath(match.page) !== this.#screen.path && target.frames.length === 0);
    if (isNewScreen)
      this.#screen = {
        path: match && normalizePath(match.page),
        page: this.#screen.path ? undefined : this.#screen.page,
      };
    const page = (this.#screen.page = target.page ?? this.#screen.page);
    const { frames, query } = target;
    const use: Use = {
      ...{ page: page?.constructor.name, ...fieldsUsedBy(target), frames, query },
      ...{ verb: start.title.split(' ')[0]!, purpose, path: match?.page ?? '', count: match?.count ?? 1 },
      isOnArrival: !this.#screen.hasActed,
    };
    this.#screen.hasActed ||= purpose === 'acts';
    const lookKey = [use.page, normalizePath(use.path), use.isOnArrival, locatedKey(use)].join('\n');
    const noted: Noted = { use, lookKey, atMs: realNow() - this.recorder().began };
    this.#noted.push(noted);
    const isInternal = query.some((step) => isSearch(step) && step.strategy.includes(':'));
    if (use.count === 0 || isInternal || this.#repairs) return;
    const take = () =>
      within(LOOK_MS, outsidePhases(() => this.#looks.take(target, page, use.field)).catch(ignore), ignore);
    noted.look =
      settled.get(lookKey) ?? this.#noted.find((each) => each.lookKey === lookKey && each.look)?.look ?? (await take());
    use.path ||= noted.look?.path ?? '';
    this.#screen.path ??= noted.look && normalizePath(noted.look.path);
    // A look after the step may have met the next page.
    if (noted.look && normalizePath(noted.look.path) !== normalizePath(use.path)) noted.look = undefined;
    // The look may be from another test, whose row or value was another.
    use.parts = noted.look?.parts?.map((part, at, { length }) =>
      at === length - 1 && match?.element ? { ...part, print: { ...part.print, ...match.element } } : part,
    );
  }

  #addRequests({ requests = [] }: Attempt): void {
    const actions = this.#noted.filter(({ use }) => use.purpose === 'acts');
    const telling = requests.filter(({ kind }) => kind === 'document' || kind === 'data');
    for (const [at, { use, atMs }] of actions.entries()) {
      const own = telling.filter(({ startMs }) => startMs >= atMs && startMs < (actions[at + 1]?.atMs ?? Infinity));
      use.requests = redactJson([...new Set(own.map(requestName))]);
    }
  }

  #keep(attempt: Attempt): void {
    if (this.#noted.length === 0) return;
    const uses = new Map<string, Use>();
    for (const { use, look, lookKey } of this.#noted) {
      const view = look && this.#looks.keep(look);
      if (look?.parts && (view || !use.page)) settled.set(lookKey, { ...look, view });
      const key = `${lookKey} ${use.verb} ${use.purpose} ${use.count > 0}`;
      const requests = use.requests && [...new Set([...(uses.get(key)?.requests ?? []), ...use.requests])];
      const { frames, query, path, parts } = uses.get(key) ?? use;
      uses.set(key, { ...use, ...redactJson({ frames, query, path, parts }), view, requests });
    }
    const { calls, errors } = passOf(attempt);
    this.#store.addRecord({ test: this.test, passedAt: attempt.startedAt, uses: [...uses.values()], calls, errors });
  }

  #checkRepairs(attempt: Attempt): Diagnosis | undefined {
    const [record, repairs] = [this.#store.recordOf(this.test), this.#repairs!];
    const repairOf = ({ query }: Use) => repairs.find(({ to }) => query.some((step) => isSameSearch(step, to)));
    const lastAction = this.#noted.findLast(({ use }) => use.purpose === 'acts')?.use;
    for (const { use } of record ? this.#noted : []) {
      const repair = repairOf(use);
      const refusal =
        repair &&
        ((use.purpose === 'acts' &&
          otherRequests(use, usesOf(record!, use, repairs), attempt, record!, use === lastAction)) ||
          otherChange(attempt, record!));
      if (refusal) return { from: repair.from, refusal };
    }
    return undefined;
  }
}
