// Makes an element ready for a WebDriver command of an existing suite.
import { ownBoxes } from '../layout/boxes';
import { intersection, viewport } from '../layout/region';
import { withPageBuiltIns } from '../natives';
import type { AimedPoint, Goal, SteadyPlan } from '../protocol';
import { isEnabled, TRANSPARENT, whyHidden, whyNotRendered } from '../state';
import { fill } from './fill';
import { takeFocus } from './focus';
import { type Look, never, notYet, type Progress, reached } from './look';
import { pointAt } from './pointer';

type SteadyGoal = Extract<Goal, { kind: 'steady' }>;

// WebDriver has ways of its own with these, which need no pointer.
const LEFT_ALONE = 'html, body, option, optgroup, input[type=file]';

const obstacles = new WeakMap<Element, string>();

export function steady(element: Element, goal: SteadyGoal, look: Look): Progress {
  if (!element.isConnected) return never('it is no longer in the page');
  if (element.matches(LEFT_ALONE)) return reached();
  const progress = goal.action === 'click' ? forClick(element, look) : forKeys(element, goal);
  if (!progress.ok) {
    // The first looks at an element that is at rest also say that it moves.
    if (!progress.nextFrame || look.stability.hasSeenMovement) obstacles.set(element, progress.found[0]!);
    return progress;
  }
  const waitedFor = obstacles.get(element);
  obstacles.delete(element);
  return reached({ ...(progress.value as SteadyPlan), waitedFor } satisfies SteadyPlan);
}

function forClick(element: Element, look: Look): Progress {
  if (!isEnabled(element)) return notYet('it is disabled');
  // WebDriver clicks what is transparent, and the pointer's arrival often reveals it.
  if (whyHidden(element) === TRANSPARENT && !element.getAnimations().length) return reached({});
  const progress = pointAt(element, { kind: 'pointer', presses: 0 }, look);
  if (!progress.ok) return progress;
  const { x, y, because } = progress.value as AimedPoint;
  const [first] = ownBoxes(element);
  if (because || !first) return reached({});
  const { left, top, right, bottom } = intersection(first, viewport());
  const offset = { x: x - Math.floor((left + right) / 2), y: y - Math.floor((top + bottom) / 2) };
  return reached({ offset: offset.x !== 0 || offset.y !== 0 ? offset : undefined } satisfies SteadyPlan);
}

function forKeys(element: Element, { action, value }: SteadyGoal): Progress {
  const field = element as HTMLInputElement;
  // WebDriver types into a field that is covered or off the screen, so only what it refuses is waited for.
  const hidden = whyNotRendered(field);
  if (hidden) return notYet(`it is hidden (${hidden})`);
  if (field.matches(':disabled')) return notYet('it is disabled');
  if (action === 'clear' && field.readOnly) return notYet('it is read-only');
  if (value === undefined) return reached({});
  return reached({ isDone: action === 'clear' ? clear(field) : fill(field, value, false).ok } satisfies SteadyPlan);
}

/** With the events of WebDriver's own, and `input` too. Gives false if it has left the field to the driver. */
function clear(field: HTMLInputElement): boolean {
  const isText =
    field.matches('textarea') ||
    (field.matches('input') && /^(text|search|email|url|tel|password|number)$/.test(field.type));
  if (!isText || field.value === '' || takeFocus(field)) return false;
  field.select();
  withPageBuiltIns(() => {
    document.execCommand('delete');
    field.blur();
  });
  return true;
}
