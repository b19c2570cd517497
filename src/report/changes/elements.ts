// What has become of the element that a step matched when the test passed.
import type { ElementFacts, Match } from '../../injected/protocol.js';
import { isStable } from '../../support/generated.js';
import type { Scene, Step } from '../model.js';
import { plural } from '../text.js';
import { normalizeText } from './normalize.js';

const LEAST_LIKENESS = 4;

export function elementChange({ locator = '', title, match }: Step, past: Match, scene?: Scene): string | undefined {
  const [before, now] = [past.element, match?.element];
  if (past.count === undefined || match?.count === undefined) return undefined;
  if (before && now) {
    if (before.state !== now.state) return stateChange(before, now);
    if (isRenamed(before, now)) return `${label(before)} is now ${label(now)}`;
    const isAboutText = /^(expect|read|find) /.test(title) && before.text !== undefined && now.text !== undefined;
    if (!isAboutText || isSame(before.text, now.text)) return undefined;
    return `${locator} had ${JSON.stringify(before.text)}, and now ${JSON.stringify(now.text)}`;
  }
  if (before && match.count === 0 && scene?.elements.length) return disappearance(before, locator, scene);
  if (past.count === match.count) return undefined;
  const amount = ({ count = 0, element }: Match) =>
    count === 0 ? 'nothing' : element && past.count === 0 ? label(element) : plural(count, 'element');
  return `${locator} matched ${amount(past)}, and now ${amount(match)}`;
}

export function isRenamed(before: ElementFacts, now: ElementFacts): boolean {
  return before.role !== now.role || !isSame(before.name, now.name);
}

export function label({ role, name, text, id, testId }: ElementFacts): string {
  const words = name ?? text;
  if (words) return `${role} ${JSON.stringify(words)}`;
  return testId ? `${role} testid=${testId}` : isStable(id) ? `${role} #${id}` : role;
}

function stateChange(before: ElementFacts, now: ElementFacts): string {
  return `${label(before)} ${now.state ? `is now ${now.state}` : `is no longer ${before.state}`}`;
}

function disappearance(before: ElementFacts, locator: string, scene: Scene): string {
  const now = successorOf(before, scene.elements);
  if (!now) return `${label(before)} is gone`;
  if (now.state === 'hidden' && !before.state) return stateChange(before, now);
  const advice = locatorFor(now, locator, scene);
  const tried = advice && !locator.endsWith(advice) ? `; try ${advice}` : '';
  if (label(before) !== label(now) && (isRenamed(before, now) || !isSame(before.text, now.text)))
    return `${label(before)} is now ${label(now)}${tried}`;
  if (before.testId !== now.testId && locator.includes(before.testId ?? '\n'))
    return `${label(before)} had the test id ${before.testId}, and now ${now.testId ?? 'none'}${tried}`;
  if (before.id !== now.id && locator.includes(before.id ?? '\n'))
    return `${label(before)} had the id ${before.id}, and now ${now.id ?? 'none'}${tried}`;
  // Its like in another row of a list is not it.
  const hasTwins = scene.elements.some((each) => each !== now && each.role === now.role && label(each) === label(now));
  if (hasTwins) return `${locator} matched ${label(before)}, and now nothing`;
  return `${label(before)} is still there, but ${locator} no longer finds it${tried}`;
}

/** One sign alone may be chance, so it takes two, or an id. */
function successorOf(before: ElementFacts, elements: ElementFacts[]): ElementFacts | undefined {
  const words = ({ name, text }: ElementFacts) => name ?? (text || undefined);
  const likeness = (now: ElementFacts) =>
    (isStable(before.id) && before.id === now.id ? 4 : 0) +
    (before.testId !== undefined && before.testId === now.testId ? 3 : 0) +
    (words(before) !== undefined && isSame(words(before), words(now)) ? 3 : 0) +
    (before.place === now.place ? 3 : 0) +
    (before.role === now.role ? 1 : 0);
  const [best] = elements.map((now) => ({ now, score: likeness(now) })).sort((a, b) => b.score - a.score);
  return best && best.score >= LEAST_LIKENESS ? best.now : undefined;
}

/** For the last part of the old locator, and of its kind if that can be. */
function locatorFor(element: ElementFacts, old: string, scene: Scene): string | undefined {
  const { role, name, text, id, testId } = element;
  const last = old.split(' >> ').at(-1)!;
  const isOnly = (read: (each: ElementFacts) => string | undefined) =>
    read(element) !== undefined && !scene.elements.some((each) => each !== element && read(each) === read(element));
  // Inside its old scope, it need not be the only one on the page.
  const isScoped = last !== old;
  const hasRole =
    name !== undefined && (isScoped || isOnly((each) => (each.state === 'hidden' ? undefined : label(each))));
  const hasTestId = testId !== undefined && (isScoped || isOnly((each) => each.testId));
  const choices = scene.usesBy
    ? [
        isStable(id) && `By.id(${JSON.stringify(id)})`,
        hasTestId &&
          `By.css(${JSON.stringify(`[${scene.testIdAttribute ?? 'data-testid'}=${JSON.stringify(testId)}]`)})`,
        hasRole && role === 'link' && `By.linkText(${JSON.stringify(name)})`,
      ]
    : [
        hasRole && `role=${role}[name=${JSON.stringify(name)}]`,
        hasTestId && `testid=${testId}`,
        isStable(id) && `id=${id}`,
        isOnly((each) => each.text || undefined) && `text=${JSON.stringify(text)}`,
      ];
  const usable = choices.filter((each) => each !== false);
  const kind = last.replace(/^#/, 'id=').split('=')[0];
  return usable.find((each) => each.startsWith(`${kind}=`)) ?? usable[0];
}

function isSame(a = '', b = ''): boolean {
  return normalizeText(a) === normalizeText(b);
}
