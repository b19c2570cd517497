import { explainMany, explainNone } from '../explain';
import type { Outcome, Query } from '../protocol';
import type { StabilityWatch } from '../stability';
import { isEnabled, whyHidden } from '../state';

/** One look at the page on the way to a goal. */
export interface Look {
  query: Query;
  elements: Element[];
  stability: StabilityWatch;
  /** Time is up, so a miss is worth explaining. */
  isFinal: boolean;
  /** Input may land on whatever covers the element. */
  isForced: boolean;
}

/** `nextFrame`: look again at the next animation frame, rather than at the next change. `afterMs`: or once
 * the page's timers that are due by then have fired. */
export type Progress = Outcome & { nextFrame?: boolean; afterMs?: number };

export function reached(value?: unknown): Progress {
  return { ok: true, value };
}

export function notYet(...found: string[]): Progress {
  return { ok: false, found };
}

export function blocked(...found: string[]): Progress {
  return { ok: false, found, isBlocked: true };
}

export function never(...found: string[]): Progress {
  return { ok: false, found, fatal: true };
}

export function withOne({ query, elements, isFinal }: Look, next: (element: Element) => Progress): Progress {
  if (elements.length === 1) return next(elements[0]!);
  // A modal dialog hides the rest of the page from role=.
  const miss = query.some((step) => 'strategy' in step && step.strategy === 'role') ? blocked : notYet;
  if (elements.length === 0) return miss(...(isFinal ? explainNone(query) : ['no element matches']));
  return notYet(...(isFinal ? explainMany(query, elements) : [`${elements.length} elements match`]));
}

export function unusable(element: Element, mustBeEnabled = true): Progress | undefined {
  const hidden = whyHidden(element);
  if (hidden) return notYet(`it is hidden (${hidden})`);
  return mustBeEnabled && !isEnabled(element) ? notYet('it is disabled') : undefined;
}

export function stillMoving({ nextLookMs }: StabilityWatch): Progress {
  return { ...notYet('it is still moving'), nextFrame: true, afterMs: nextLookMs };
}
