import { outlineLines, outlineOf } from '../aria/outline';
import { startTag } from '../describe';
import { controlOf, isTag } from '../dom';
import { readValue } from '../editor/value';
import { needsScrolling, shownParts } from '../layout/shown-parts';
import type { Box, Goal } from '../protocol';
import { boxOf, chosenValues, isChecked, isEnabled, isVisible } from '../state';
import { innerTextOf, shownText } from '../text';
import { type Look, never, notYet, type Progress, reached, stillMoving, unusable, withOne } from './look';
import { regionOutOfFrame, toBox } from './place';

/** Elements on their way to the channel, which needs a handle on them. */
export const held: Record<number, Element> = {};

export function read(what: Extract<Goal, { kind: 'read' }>['what'], look: Look): Progress {
  if (what === 'count') return reached(look.elements.length);
  if (what === 'texts') return reached(look.elements.map(shownText));
  if (what === 'boxes') return reached(look.elements.filter(isVisible).map((each) => forScreenshot(boxOf(each))));
  if (what === 'shownParts')
    return reached(look.elements.filter(isVisible).flatMap(shownParts).map(toBox).map(forScreenshot));
  if (what === 'isVisible' && look.elements.length === 0) return reached(false);
  return withOne(look, (element) => {
    if (what === 'box') return unusable(element, false) ?? boxInView(element, look);
    if (what === 'needsScrolling') return reached(needsScrolling(element));
    if (what === 'outline') return reached(outlineLines(outlineOf(element)).join('\n'));
    if (what === 'values') {
      const values = chosenValues(element);
      return values ? reached(values) : never(`${startTag(element)} is not a <select>`);
    }
    const value = { text: shownText, innerText: innerTextOf, value: readValue, isVisible, isEnabled, isChecked }[what](
      element,
    );
    if (value !== undefined) return reached(value);
    return never(
      `${startTag(element)} ${what === 'value' ? 'has no value' : 'is not a check box, radio button or switch'}`,
    );
  });
}

function boxInView(element: Element, { stability }: Look): Progress {
  element.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' });
  if (!stability.isStable(element)) return stillMoving(stability);
  return reached(forScreenshot(boxOf(element)));
}

export function boxOutOfFrame(frame: Element, box: Box): Box {
  return forScreenshot(toBox(regionOutOfFrame(frame, box)));
}

/** A frame's parent wants the box in the viewport; a screenshot wants it in the top document. */
function forScreenshot({ x, y, width, height }: Box): Box {
  return window === window.top
    ? { x: x + window.scrollX, y: y + window.scrollY, width, height }
    : { x, y, width, height };
}

export function hold(element: Element, goal: Extract<Goal, { kind: 'hold' }>): Progress {
  if (goal.as === 'frame' && !element.matches('iframe, frame, object'))
    return never(`${startTag(element)} is not a frame`);
  // A lazy frame stays empty until it is near the viewport.
  if (goal.as === 'frame' && element.matches('[loading=lazy i]'))
    element.scrollIntoView({ block: 'nearest', behavior: 'instant' });
  const target = goal.as === 'upload' ? controlOf(element) : element;
  if (goal.as === 'upload') {
    // File fields are usually hidden behind a styled button, so they need not be visible.
    if (!isTag(target, 'input') || target.type !== 'file') {
      const isOtherField = target.matches('select, input:not([type=button], [type=image], [readonly])');
      return isOtherField ? never(`${startTag(target)} is not an <input type="file">`) : reached('opener');
    }
    if (!isEnabled(target)) return notYet('it is disabled');
    if (target.webkitdirectory !== Boolean(goal.isFolder))
      return never(goal.isFolder ? 'it takes files, not a folder' : 'it takes a folder, not files');
    if ((goal.files ?? 1) > 1 && !target.multiple) return never('it takes one file only');
  }
  held[goal.id] = target;
  return reached();
}
