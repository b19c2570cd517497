import { type Aim, aimAt, standIns } from '../aim';
import { startTag } from '../describe';
import { controlOf, elementAt, isForeignFrame, isTag, labelsOf, lineage } from '../dom';
import { isPartOfDrag, noteDragStart } from '../drag-covers';
import { isTucked } from '../form/twins';
import { guardPointer } from '../guard';
import { isTransparent } from '../layout/boxes';
import { outOfFrame } from '../layout/frame-transform';
import { toInputPoint } from '../layout/region';
import type { AimedPoint, Goal, Point, PointerGoal } from '../protocol';
import { resolve } from '../query';
import { boxOf, isChecked, isEnabled, isMixed, isVisible, TRANSPARENT, whyHidden } from '../state';
import { blocked, type Look, never, type Progress, reached, stillMoving, unusable } from './look';
import { select } from './select';

export function pointAt(element: Element, goal: PointerGoal, look: Look): Progress {
  const list = goal.mayChoose && isTag(element, 'option') && element.closest('select');
  // The browser draws an open drop-down outside the page, where no pointer can go.
  if (list && !list.multiple && list.size <= 1 && isVisible(list) && !isTucked(list) && !isDrawnInPage(list))
    return select(list, [{ index: element.index }]);
  const target = pointerTarget(element);
  if (goal.unlessChecked !== undefined) {
    const checked = isChecked(element);
    if (checked === undefined) return never(`${startTag(element)} is not a check box, radio button or switch`);
    if (checked === goal.unlessChecked && !isMixed(element)) return unusable(target, false) ?? reached();
    if (checked && controlOf(element).matches('[type=radio], [role=radio]')) {
      return never('a radio button is unchecked by checking another one');
    }
  }
  const { position } = goal;
  const exact = position && (() => ({ x: boxOf(target).x + position.x, y: boxOf(target).y + position.y }));
  const { allowCover, isDrop } = goal;
  const seesThrough = isDrop ? isPartOfDrag : undefined;
  const aim = () => aimAt(target, { exact, allowCover, seesThrough, keepsHover: !allowCover && !isDrop });
  const progress = reveal(target, aim) ?? unusable(target, goal.presses > 0) ?? settle(target, aim(), look);
  if (progress.ok && goal.startsDrag) noteDragStart(element);
  if (progress.ok && goal.presses > 0 && !(progress.value as AimedPoint).because) {
    const isRight = (path: EventTarget[]) => {
      const isOn = (each: Element) => isEnabled(each) && standIns(each).some((standIn) => path.includes(standIn));
      if (element.isConnected) return isOn(element);
      // The page has drawn the element anew, as frameworks do.
      const successors = resolve(look.query);
      return successors.length === 1 && isOn(successors[0]!);
    };
    const wentAstray = () => !look.isForced && isOtherFrameAt(progress.value as Point, element);
    guardPointer(goal.presses, (path) => look.isForced || isRight(path), wentAstray, goal.isTouch);
  }
  return progress;
}

export function pointThrough(frame: Element, goal: Extract<Goal, { kind: 'framePoint' }>, look: Look): Progress {
  const progress =
    unusable(frame, false) ??
    settle(
      frame,
      aimAt(frame, {
        exact: () => outOfFrame(frame, goal.point),
        allowCover: goal.allowCover,
        seesThrough: goal.isDrop ? isPartOfDrag : undefined,
      }),
      look,
    );
  if (progress.ok && goal.startsDrag) noteDragStart(frame);
  // The input is meant for the frame's document, so whatever arrives in this one has missed.
  if (progress.ok && goal.presses > 0 && !look.isForced) {
    guardPointer(
      goal.presses,
      () => false,
      () => isOtherFrameAt(progress.value as Point, frame),
    );
  }
  return progress;
}

/** The open list of a customizable select, which takes a real click and then closes. */
function isDrawnInPage(list: Element): boolean {
  return getComputedStyle(list).appearance === 'base-select' && list.matches(':open');
}

/** Such as an advert or a consent banner that has just come up. No guard can see input that goes into it. */
function isOtherFrameAt({ x, y }: Point, wanted: Element): boolean {
  const hit = elementAt(x, y);
  return hit !== undefined && hit.matches('iframe, frame, object, embed') && !lineage(hit).includes(wanted);
}

/** The buttons of a row are often transparent until the pointer comes. */
function reveal(element: Element, aim: () => Aim): Progress | undefined {
  if (whyHidden(element) !== TRANSPARENT) return undefined;
  const transparent = lineage(element).findLast((each) => isTransparent(getComputedStyle(each)))!;
  // What is fading in needs no help.
  if (element.matches(':hover') || transparent.getAnimations().length > 0) return undefined;
  const aimed = aim();
  return 'point' in aimed ? approach(aimed.point, `it is hidden (${TRANSPARENT})`) : undefined;
}

function approach(point: Point, because: string): Progress {
  return reached({
    ...point,
    forInput: toInputPoint(point),
    isForeign: isForeignFrame(),
    because,
  } satisfies AimedPoint);
}

function settle(element: Element, aim: Aim, { stability }: Look): Progress {
  if ('problem' in aim) {
    stability.restart();
    return aim.approach ? approach(aim.approach, aim.problem) : blocked(aim.problem);
  }
  if (aim.scrolled) stability.restart();
  return stability.isStable(element)
    ? reached({
        ...aim.point,
        forInput: toInputPoint(aim.point),
        isForeign: isForeignFrame(),
        isMixed: isMixed(element),
      } satisfies AimedPoint)
    : stillMoving(stability);
}

/** A styled check box hides its input and shows its label. */
function pointerTarget(element: Element): Element {
  if (!element.matches('input[type=checkbox], input[type=radio]')) return element;
  const box = boxOf(element);
  const isAway =
    !isVisible(element) || box.width <= 1 || box.right < -1000 || getComputedStyle(element).pointerEvents === 'none';
  return (isAway && labelsOf(element).find(isVisible)) || element;
}
