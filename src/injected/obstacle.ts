// --steady's first look, for what would spoil an action without the driver noticing. It leaves no trace in the page.
import { lineage } from './dom';
import { isAnimated, PLACING_DECLARATIONS } from './placing';
import { isEnabled } from './state';

declare const api: { beforeClick?: typeof beforeClick; beforeClear?: typeof beforeClear };

const MOVING = 'it is still moving';
// In a window that is hidden, no frame comes.
const NO_FRAME_MS = 100;
// React and Vue listen for `change` too, but take a field's value only from `input`.
const FRAMEWORK_KEYS = /^(_valueTracker|_vModifiers|_assign|Symbol\(_assign\))$/;

function beforeClick(element: Element): string | null | Promise<string | null> {
  if (!isEnabled(element)) return 'it is disabled';
  if (isAnimated(element)) return MOVING;
  // A script that moves something writes to its style, so only then is it worth a frame or two to see.
  if (!lineage(element).some((each) => each.getAttribute('style')?.match(PLACING_DECLARATIONS))) return null;
  // A page's fake clock would never call back.
  if (![requestAnimationFrame, setTimeout].every((each) => String(each).includes('[native code]'))) return null;
  const place = () => JSON.stringify(element.getBoundingClientRect());
  const before = place();
  return new Promise((resolve) => {
    const compare = () => resolve(place() === before ? null : MOVING);
    requestAnimationFrame(() => (place() === before ? requestAnimationFrame(compare) : compare()));
    setTimeout(compare, NO_FRAME_MS);
  });
}

/** Whether a framework holds the field's value. `null` if the field is empty, and so there is nothing to clear. */
function beforeClear(field: HTMLInputElement): boolean | null {
  return field.value ? Reflect.ownKeys(field).some((key) => FRAMEWORK_KEYS.test(String(key))) : null;
}

Object.assign(api, { beforeClick, beforeClear });
