// Holds a failed attempt against a pass. It says only what differs and may have led to the failure.
import type { Match } from '../../injected/protocol.js';
import { labelOf } from '../../support/successor.js';
import type { Attempt, Call, Changes, Step } from '../model.js';
import { oneLine } from '../text.js';
import { elementChange, isRenamed } from './elements.js';
import { normalizePath, normalizeText, requestName } from './normalize.js';
import { comparableFromMs, comparableFromStep, type Pair, pairUp } from './pairs.js';
import { errorKey, pageErrorsIn, type Pass, type PastStep, withoutRepeats } from './pass.js';
import { missingAnswers, statusChanges } from './requests.js';
import { isAction, isRead } from './step-kinds.js';
import { slowSteps } from './times.js';
import { NAMES_ROW, valueChanges } from './values.js';

const MOST_OF_A_KIND = 3;
const LONGEST_LINE = 300;

/** `failures` are a test's failed attempts, redacted. The last is the one that is explained. */
export function compare(failures: Attempt[], pass: Pass): Omit<Changes, 'since'> | undefined {
  const { steps: all, requests = [], logs, errors, scene, diagnosis } = failures.at(-1)!;
  const steps = withoutRepeats(all.slice(0, scene?.steps));
  const pairs = pairUp(steps, pass.steps);
  const deciding = decidingSteps(steps);
  const focus = pairs.filter(({ step }) => deciding.includes(step));
  const isEdited = focus.at(-1)?.isEdited ?? false;
  // Several locators may have led to one element.
  const seen = focus
    .filter(({ past }, at) => !focus.slice(at + 1).some((later) => isOneElement(past, later.past)))
    .flatMap(({ step, past }) => {
      if (!past.match) return [];
      const [line, values] = [elementChange(step, past.match, scene), valueChanges(step, past.match)];
      const isValue = values.some(({ signs }) => signs.includes(NAMES_ROW)) && isAlike(past.match, step.match!);
      return line && !isValue ? [{ line, signs: [] }] : values;
    });
  // The store of page objects knows more of an element than the history does, and may have found it.
  const ofElements = seen.map(({ line }) =>
    line.endsWith(' is gone') ? (diagnosis?.evidence?.replace(/: [^:]*$/, '') ?? line) : line,
  );
  const ofUrl = urlChange(focus.at(-1), ofElements.length > 0);
  const seesTheSame = focus.some(({ past }) => past.match) && ofElements.length + ofUrl.length === 0;
  if (seesTheSame && isEdited) return undefined;

  const [fromMs, toMs] = [comparableFromMs(steps, pairs), scene?.atMs ?? Infinity];
  const calls = requests.filter(({ startMs }) => startMs <= toMs);
  const isComparable = (call: Call) =>
    call.startMs >= fromMs || ((call.status ?? 0) >= 500 && pass.calls.some(({ name }) => name === requestName(call)));
  const ofStatus = statusChanges(calls.filter(isComparable), pass.calls);
  const ofConsole = pageErrorsIn(logs.filter(({ atMs }) => atMs >= fromMs && atMs <= toMs))
    .filter((text) => !pass.errors.includes(errorKey(text)))
    .map((text) => `a new console error: ${text}`);
  const ofCover = coverChange(errors[0]?.message, focus.at(-1));
  // These are weaker signs. A test that has read just what it read before did not fail for them.
  const isOpen = !isEdited && (!seesTheSame || endsInFailure(steps));
  const isUnexplained = isOpen && ofStatus.length + ofUrl.length + ofCover.length === 0;
  const ofAnswers = isUnexplained && ofConsole.length === 0 ? lateAnswers(focus.at(-1), pairs, pass, calls) : [];
  const ofEarlier = isUnexplained ? otherTargets(pairs.filter((pair) => !focus.includes(pair))) : [];
  const ofTime = isOpen ? slowSteps(failures, pass) : [];

  // On another page, it is no news that the element is not there.
  const ofPage = ofUrl.length > 0 ? ofUrl : [...ofCover, ...ofElements];
  const hasFault = ofStatus.length + ofConsole.length > 0;
  // Beside a fault of the application, another locator is no advice. And a step that now waits for something else has
  // watched the page for longer than the pass did, so it has seen more of what changes by itself.
  const onPage = hasFault ? ofPage.map((line) => line.replace(/; try .*/, '')) : isEdited ? [] : ofPage;
  const lines = [onPage, ofEarlier, ofStatus, ofAnswers, ofConsole, ofTime].flatMap(tidied);
  const [chief] = [ofStatus, ofConsole, onPage.filter(isStructural), ofAnswers, ofEarlier, onPage, ofTime].flatMap(
    tidied,
  );
  if (chief === undefined) return undefined;
  const signs = seen.find(({ line }) => tidied([line])[0] === chief)?.signs ?? [];
  return { lines, chief: asHeading(chief), ...(signs.length > 0 && { signs }) };
}

/** Without what differs between the tests that share the change. */
function asHeading(line: string): string {
  return normalizeText(line.replace(/; try .*/, '').replace(/ took [\d.]+ m?s, and now .*/, ' is much slower'));
}

function isAlike({ element: before }: Match, { element: now }: Match): boolean {
  return before?.role === now?.role && before?.state === now?.state;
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

function endsInFailure(steps: Step[]): boolean {
  const last = steps.at(-1);
  return last?.failed === true && !last.caught;
}

/** The step that failed, or else the last reads, on whose values the test's own check has failed. */
function decidingSteps(steps: Step[]): Step[] {
  if (endsInFailure(steps)) return steps.slice(-1);
  const reads = steps.slice(steps.findLastIndex((step) => !isRead(step)) + 1);
  return reads.filter((step, at) => !reads.slice(at + 1).some(({ locator }) => locator === step.locator)).slice(-5);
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
function lateAnswers(pair: Pair | undefined, pairs: Pair[], pass: Pass, calls: Call[]): string[] {
  if (!pair || calls.length === 0) return [];
  const { step, index } = pair;
  const from = comparableFromStep(pairs, index);
  const due = pass.calls.filter(
    ({ sent, answered }) => sent >= from && answered <= index + 1 && (!isAction(step) || sent <= index),
  );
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
