import { type Aim, aimAt, standIns } from '../aim';
import { startTag } from '../describe';
import { controlOf, elementAt, isForeignFrame, labelsOf, lineage } from '../dom';
import { guardPointer } from '../guard';
import type { AimedPoint, Goal, Point, PointerGoal } from '../protocol';
import { resolve } from '../query';
import { boxOf, isChecked, isEnabled, isVisible } from '../state';
import { type Look, type Progress, never, notYet, reached, unusable } from './look';

export function pointAt(element: Element, goal: PointerGoal, look: Look): Progress {
  const target = pointerTarget(element);
  if (goal.unlessChecked !== undefined) {
    const checked = isChecked(element);
    if (checked === undefined) return never(`${startTag(element)} is not a check box, radio button or switch`);
    if (checked === goal.unlessChecked) return unusable(target, false) ?? reached();
    if (checked && controlOf(element).matches('[type=radio], [role=radio]')) {
      return never('a radio button is unchecked by checking another one');
    }
  }
  const { position } = goal;
  const exact = position && (() => ({ x: boxOf(target).x + position.x, y: boxOf(target).y + position.y }));
  const progress = unusable(target, goal.presses > 0) ?? settle(target, aimAt(target, exact, goal.allowCover), look);
  if (progress.ok && goal.presses > 0) {
    const isRight = (path: EventTarget[]) => {
      const isOn = (each: Element) => isEnabled(each) && standIns(each).some((standIn) => path.includes(standIn));
      if (element.isConnected) return isOn(element);
      // The page has drawn the element anew, as frameworks do.
      const successors = resolve(look.query);
      return successors.length === 1 && isOn(successors[0]!);
    };
    guardPointer(goal.presses, isRight, () => isOtherFrameAt(progress.value as Point, element));
  }
  return progress;
}

export function pointThrough(frame: Element, goal: Extract<Goal, { kind: 'framePoint' }>, look: Look): Progress {
  const progress =
    unusable(frame, false) ??
    settle(
      frame,
      aimAt(frame, () => outOfFrame(frame, goal.point), goal.allowCover),
      look,
    );
  // The input is meant for the frame's document, so whatever arrives in this one has missed.
  if (progress.ok && goal.presses > 0) {
    guardPointer(
      goal.presses,
      () => false,
      () => isOtherFrameAt(progress.value as Point, frame),
    );
  }
  return progress;
}

/** Such as an advert or a consent banner that has just come up. No guard can see input that goes into it. */
function isOtherFrameAt({ x, y }: Point, wanted: Element): boolean {
  const hit = elementAt(x, y);
  return hit !== undefined && hit.matches('iframe, frame, object, embed') && !lineage(hit).includes(wanted);
}

function settle(element: Element, aim: Aim, { stability }: Look): Progress {
  if ('problem' in aim) {
    stability.restart();
    return notYet(aim.problem);
  }
  if (aim.scrolled) stability.restart();
  return stability.isStable(element)
    ? reached({ ...aim.point, isForeign: isForeignFrame() } satisfies AimedPoint)
    : { ...notYet('it is still moving'), nextFrame: true };
}

/** A styled check box hides its input and shows its label. */
function pointerTarget(element: Element): Element {
  if (!element.matches('input[type=checkbox], input[type=radio]')) return element;
  const box = boxOf(element);
  const isTucked =
    !isVisible(element) || box.width <= 1 || box.right < -1000 || getComputedStyle(element).pointerEvents === 'none';
  return (isTucked && labelsOf(element).find(isVisible)) || element;
}

/** Maps a point in a frame's viewport to this document's, through borders, padding and two-dimensional transforms. */
export function outOfFrame(frame: Element, point: Point): Point {
  const style = getComputedStyle(frame);
  const { offsetWidth, offsetHeight } = frame as HTMLElement;
  let x = point.x + frame.clientLeft + parseFloat(style.paddingLeft) - offsetWidth / 2;
  let y = point.y + frame.clientTop + parseFloat(style.paddingTop) - offsetHeight / 2;
  for (const each of lineage(frame)) {
    const { a, b, c, d } = ownTransform(getComputedStyle(each));
    [x, y] = [a * x + c * y, b * x + d * y];
  }
  // Such transforms keep the middle of a box in the middle of its bounds, so their origins do not matter.
  const box = frame.getBoundingClientRect();
  return { x: Math.round(box.x + box.width / 2 + x), y: Math.round(box.y + box.height / 2 + y) };
}

function ownTransform({ zoom, rotate, scale, transform }: CSSStyleDeclaration): DOMMatrix {
  const parts = [
    Number(zoom) ? `scale(${zoom})` : '',
    /^-?[\d.]+\w+$/.test(rotate) ? `rotate(${rotate})` : '',
    scale && scale !== 'none' ? `scale(${scale.split(' ').slice(0, 2).join()})` : '',
    transform === 'none' ? '' : transform,
  ];
  return new DOMMatrix(parts.join(' ').trim());
}
