// What has become of the element that a step matched when the test passed.
import type { ElementFacts, Match } from '../../injected/protocol.js';
import { isStable } from '../../support/generated.js';
import { judge, labelOf } from '../../support/successor.js';
import type { Scene, Step } from '../model.js';
import { plural } from '../text.js';
import { isSameText } from './normalize.js';

export function elementChange({ locator = '', match }: Step, past: Match, scene?: Scene): string | undefined {
  const [before, now] = [past.element, match?.element];
  if (past.count === undefined || match?.count === undefined) return undefined;
  if (before && now) {
    if (before.state !== now.state) return stateChange(before, now);
    return isRenamed(before, now) ? `${labelOf(before)} is now ${labelOf(now)}` : undefined;
  }
  if (before && match.count === 0 && scene?.elements.length) return disappearance(before, locator, scene);
  if (past.count === match.count) return undefined;
  const amount = ({ count = 0, element }: Match) =>
    count === 0 ? 'nothing' : element && past.count === 0 ? labelOf(element) : plural(count, 'element');
  return `${locator} matched ${amount(past)}, and now ${amount(match)}`;
}

export function isRenamed(before: ElementFacts, now: ElementFacts): boolean {
  return before.role !== now.role || !isSameText(before.name, now.name);
}

function stateChange(before: ElementFacts, now: ElementFacts): string {
  return `${labelOf(before)} ${now.state ? `is now ${now.state}` : `is no longer ${before.state}`}`;
}

function disappearance(before: ElementFacts, locator: string, scene: Scene): string {
  const { successor, refusal } = judge(before, scene.elements);
  const now = successor?.print;
  const hasLike = (each: ElementFacts) => labelOf(each) === labelOf(before);
  if (!now)
    return scene.elements.some(hasLike)
      ? `${locator} matched ${labelOf(before)}, and now nothing`
      : `${labelOf(before)} is gone`;
  if (now.state === 'hidden' && !before.state) return stateChange(before, now);
  const advice = refusal === undefined && locatorFor(now, locator, scene);
  const tried = advice && !locator.endsWith(advice) ? `; try ${advice}` : '';
  if (labelOf(before) !== labelOf(now) && (isRenamed(before, now) || !isSameText(before.text, now.text)))
    return `${labelOf(before)} is now ${labelOf(now)}${tried}`;
  if (before.testId !== now.testId && locator.includes(before.testId ?? '\n'))
    return `${labelOf(before)} had the test id ${before.testId}, and now ${now.testId ?? 'none'}${tried}`;
  if (before.id !== now.id && locator.includes(before.id ?? '\n'))
    return `${labelOf(before)} had the id ${before.id}, and now ${now.id ?? 'none'}${tried}`;
  // Its like in another row of a list is not it.
  const hasTwins = scene.elements.some(
    (each) => each !== now && each.role === now.role && labelOf(each) === labelOf(now),
  );
  if (hasTwins) return `${locator} matched ${labelOf(before)}, and now nothing`;
  return `${labelOf(before)} is still there, but ${locator} no longer finds it${tried}`;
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
    name !== undefined && (isScoped || isOnly((each) => (each.state === 'hidden' ? undefined : labelOf(each))));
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
