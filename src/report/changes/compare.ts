// Holds a failed attempt against a pass. It says only what differs and may have led to the failure.
import { labelOf } from '../../support/successor.js';
import type { Attempt, Changes, Step } from '../model.js';
import { redactAttempt } from '../redact.js';
import { duration, oneLine } from '../text.js';
import { elementChange, isRenamed } from './elements.js';
import { errorKey, keysOf, pageErrorsIn, type Pass, type PastStep, withoutRepeats } from './pass.js';
import { missingAnswers, statusChanges } from './requests.js';
import { normalizePath, normalizeText } from './normalize.js';
import { isAction, isRead } from './step-kinds.js';

const MOST_OF_A_KIND = 3;
const LONGEST_LINE = 300;
// By a margin that a busy machine, or a retry's pictures, do not explain.
const SLOWER = { factor: 3, marginMs: 1500 };

/** A step, and the same one in the pass. */
interface Pair {
  step: Step;
  past: PastStep;
  /** Of `past`. */
  index: number;
  /** The test now wants something else of that element. */
  isEdited: boolean;
}

export function compare(failed: Attempt, pass: Pass): Omit<Changes, 'since'> | undefined {
  const { steps: all, requests = [], logs, errors, scene, diagnosis } = redactAttempt(failed);
  const steps = withoutRepeats(all.slice(0, scene?.steps));
  const pairs = pairUp(steps, pass.steps);
  const deciding = decidingSteps(steps);
  const focus = pairs.filter(({ step }) => deciding.includes(step));
  // Several locators may have led to one element.
  const ofElements = focus
    .filter(({ past }, at) => !focus.slice(at + 1).some((later) => isOneElement(past, later.past)))
    .flatMap(({ step, past }) => (past.match && elementChange(step, past.match, scene)) ?? [])
    // The store of page objects knows more of an element than the history does, and may have found it.
    .map((line) => (line.endsWith(' is gone') ? (diagnosis?.evidence?.replace(/: [^:]*$/, '') ?? line) : line));
  const ofUrl = urlChange(focus.at(-1), ofElements.length > 0);
  const seesTheSame = focus.some(({ past }) => past.match) && ofElements.length + ofUrl.length === 0;
  if (seesTheSame && focus.at(-1)!.isEdited) return undefined;

  const atMs = scene?.atMs ?? Infinity;
  const calls = requests.filter(({ startMs }) => startMs <= atMs);
  const ofStatus = statusChanges(calls, pass.calls);
  const ofConsole = pageErrorsIn(logs.filter((line) => line.atMs <= atMs))
    .filter((text) => !pass.errors.includes(errorKey(text)))
    .map((text) => `a new console error: ${text}`);
  const ofCover = coverChange(errors[0]?.message, focus.at(-1));
  // These are weaker signs. A test that has read just what it read before did not fail for them.
  const isOpen = !seesTheSame || steps.at(-1)?.failed;
  const isUnexplained = isOpen && ofStatus.length + ofUrl.length + ofCover.length === 0;
  const ofAnswers = isUnexplained && ofConsole.length === 0 ? lateAnswers(focus.at(-1), pass, calls) : [];
  const ofEarlier = isUnexplained ? otherTargets(pairs.filter((pair) => !focus.includes(pair))) : [];
  const ofTime = isOpen ? slowSteps(pairs) : [];

  // On another page, it is no news that the element is not there.
  const ofPage = ofUrl.length > 0 ? ofUrl : [...ofCover, ...ofElements];
  // Beside a fault of the application, another locator is no advice.
  const onPage = ofStatus.length + ofConsole.length > 0 ? ofPage.map((line) => line.replace(/; try .*/, '')) : ofPage;
  const lines = [onPage, ofEarlier, ofStatus, ofAnswers, ofConsole, ofTime].flatMap(tidied);
  const [chief] = [ofStatus, ofConsole, onPage.filter(isStructural), ofAnswers, ofEarlier, onPage, ofTime].flatMap(
    tidied,
  );
  return chief === undefined ? undefined : { lines, chief: asHeading(chief) };
}

/** Without what differs between the tests that share the change. */
function asHeading(line: string): string {
  return normalizeText(line.replace(/; try .*/, '').replace(/ took [\d.]+ m?s, and now .*/, ' is much slower'));
}

function isOneElement(a: PastStep, b: PastStep): boolean {
  return a.match?.element !== undefined && a.match.element.place === b.match?.element?.place;
}

function tidied(lines: string[]): string[] {
  return [...new Set(lines.map((line) => oneLine(line).slice(0, LONGEST_LINE)))].slice(0, MOST_OF_A_KIND);
}

/** Other text, or a missing element, is more often an effect than a cause. */
function isStructural(line: string): boolean {
  return /; try |^the page was |^it is now covered/.test(line);
}

/** The step that failed, or else the last reads, on whose values the test's own check has failed. */
function decidingSteps(steps: Step[]): Step[] {
  if (steps.at(-1)?.failed) return steps.slice(-1);
  const reads = steps.slice(steps.findLastIndex((step) => !isRead(step)) + 1);
  return reads.filter((step, at) => !reads.slice(at + 1).some(({ locator }) => locator === step.locator)).slice(-5);
}

/** A step that the pass does not have is left out. */
function pairUp(steps: Step[], past: PastStep[]): Pair[] {
  let next = 0;
  return steps.flatMap((step) => {
    const { title, locator } = keysOf(step);
    const isAtItsPlace = past[next]?.title === title || (locator !== '' && past[next]?.locator === locator);
    const index = [
      isAtItsPlace ? next : -1,
      past.findIndex((each, at) => at >= next && each.title === title),
      past.findLastIndex((each) => each.title === title),
      past.findIndex((each, at) => at >= next && locator !== '' && each.locator === locator),
    ].find((each) => each >= 0);
    if (index === undefined) return [];
    next = index + 1;
    return { step, past: past[index]!, index, isEdited: past[index]!.title !== title };
  });
}

function urlChange(pair: Pair | undefined, hasOtherElement: boolean): string[] {
  const [before, now] = [pair?.past.match?.page, pair?.step.match?.page];
  if (before === undefined || now === undefined || normalizePath(before) === normalizePath(now)) return [];
  return hasOtherElement || !pair!.step.locator ? [`the page was ${before}, and now is ${now}`] : [];
}

function coverChange(message = '', pair: Pair | undefined): string[] {
  const cover = /^\s*it is covered by (.*)/m.exec(message)?.[1];
  return cover && pair && !pair.isEdited ? [`it is now covered by ${cover}`] : [];
}

/** What an action would have sent is not due, since that action has failed. */
function lateAnswers(pair: Pair | undefined, pass: Pass, calls: NonNullable<Attempt['requests']>): string[] {
  if (!pair || calls.length === 0) return [];
  const { step, index } = pair;
  const due = pass.calls.filter(({ sent, answered }) => answered <= index + 1 && (!isAction(step) || sent <= index));
  return missingAnswers(calls, due, step.startMs + step.durationMs);
}

/** An earlier action has gone to another element, as with `first()` in a list that has a new order. */
function otherTargets(pairs: Pair[]): string[] {
  return pairs.flatMap(({ step, past, isEdited }) => {
    const [before, now] = [past.match?.element, step.match?.element];
    if (!isAction(step) || isEdited || !before || !now || !isRenamed(before, now)) return [];
    return `${step.locator} matched ${labelOf(before)}, and now ${labelOf(now)}`;
  });
}

function slowSteps(pairs: Pair[]): string[] {
  const isSlow = ({ step, past }: Pair) =>
    !step.failed && step.durationMs >= Math.max(past.ms * SLOWER.factor, past.ms + SLOWER.marginMs);
  const slow = pairs.filter(isSlow);
  const holds = (outer: Step, inner: Step) =>
    inner.depth > outer.depth && inner.startMs >= outer.startMs && inner.startMs < outer.startMs + outer.durationMs;
  return slow
    .filter(({ step }) => !slow.some((other) => holds(step, other.step)))
    .map(({ step, past }) => `${step.title} took ${duration(past.ms)}, and now ${duration(step.durationMs)}`);
}
