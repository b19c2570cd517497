// What Node asks of one field, on the way to giving it a value.
import { aimAt } from '../aim';
import { closest, focusedElement } from '../dom';
import { notYet, type Progress, reached, unusable } from '../goals/look';
import { withPageBuiltIns } from '../natives';
import type { FieldGoal, Point, PopupState } from '../protocol';
import { isAnimated } from '../placing';
import { boxOf, isEnabled } from '../state';
import { faceOf, thumbOf } from './face';
import { type Field, fieldAt } from './fields';
import { blur, leave } from './leave';
import { isExpanded, offersOf, searchBoxOf } from './popup';
import { scrollerOf, seek } from './seek';
import { clearerOf, tagsOf } from './tags';

export function workField(root: Element, { path, task }: FieldGoal): Progress {
  const field = fieldAt(root, path);
  // What was entered may have taken the field away.
  if (!field) return task === 'leave' || task === 'blur' ? reached() : notYet(`it has no field "${path.join('.')}"`);
  if (typeof task === 'object') return seek(field, task.seek);
  switch (task) {
    case 'popup':
      // A tag that is still growing would soon lie on the free spot.
      return tagsOf(field).some(({ tag }) => isAnimated(tag))
        ? notYet('it is still moving')
        : reached(popupState(field));
    case 'focus':
      return focus(field.controls[0]!);
    case 'focusSearch':
      return focusSearch(searchBoxOf(field));
    case 'leave':
      return reached(leave(field, root));
    case 'blur':
      return reached(blur(field, root));
  }
}

function popupState(field: Field): PopupState {
  const [control, face, search, offers] = [field.controls[0]!, faceOf(field), searchBoxOf(field), offersOf(field)];
  const isMarked = (option: Element) => option.closest('[aria-selected=true], [aria-checked=true]') !== null;
  return {
    isOpen: isExpanded(field) ?? offers.length > 0,
    isTextBox: search === control && face === control,
    takesAnyText: field.kind === 'combobox' && search === control && !control.matches('[role=combobox]'),
    search: search?.value,
    offered: offers.map(({ element, label }) => ({ label, value: label, isChosen: isMarked(element) })),
    isMultiple: offers.some(({ element }) => closest(element, '[aria-multiselectable=true]')),
    isScrolling: scrollerOf(field, offers) !== undefined,
    removable: tagsOf(field).map(({ label }) => label),
    hasClearer: clearerOf(field) !== undefined,
    freeSpot: freeSpot(field, face),
  };
}

/** A click in the middle of the face could hit the button that takes a value away. */
function freeSpot(field: Field, face: Element): Point | undefined {
  const tag = tagsOf(field).at(-1)?.tag;
  if (!tag) return undefined;
  const [box, last] = [boxOf(face), boxOf(tag)];
  return { x: Math.min(last.right + 8, box.right - 3) - box.x, y: last.top + last.height / 2 - box.y };
}

function focus(control: HTMLElement): Progress {
  const thumb = thumbOf(control);
  const blocked = unusable(thumb) ?? (isEnabled(control) ? undefined : notYet('it is disabled'));
  if (blocked) return blocked;
  const aim = aimAt(thumb);
  return 'problem' in aim ? notYet(aim.problem) : takeFocus(control);
}

function focusSearch(box: HTMLInputElement | undefined): Progress {
  if (!box) return notYet('it has no text box');
  const progress = takeFocus(box);
  box.select();
  return progress;
}

function takeFocus(control: HTMLElement): Progress {
  withPageBuiltIns(() => {
    if (window !== window.top) window.focus();
    control.focus();
  });
  return focusedElement() === control ? reached() : notYet('it does not take the keyboard focus');
}
