// The in-page half of the one waiting loop: look, and look again as soon as the page changes.
import { setForced } from './aim';
import { Changes, hasTimers, nextFrame, now, sleep } from './clock';
import { startTag } from './describe';
import { confirmEditor, editorShows } from './editor/goals';
import { workField } from './form/goals';
import { parametersOf } from './form/parameters';
import { formState } from './form/state';
import { check, watch } from './goals/conditions';
import { drag } from './goals/drag';
import { confirmReplaced, fill } from './goals/fill';
import { focus, setFocus } from './goals/focus';
import { type Look, never, notYet, type Progress, reached, withOne } from './goals/look';
import { place } from './goals/place';
import { pointAt, pointThrough } from './goals/pointer';
import { boxOutOfFrame, hold, read } from './goals/reading';
import { confirmRichText, pasteInto } from './goals/rich-text';
import { select } from './goals/select';
import { steady } from './goals/steady';
import { isStillLoading } from './loading';
import { matchOf } from './match';
import { withNatives } from './natives';
import { NoticeWatch } from './notices';
import type { Goal, Outcome, WaitRequest } from './protocol';
import { BadLocator, resolve } from './query';
import { StabilityWatch } from './stability';
import { isPasswordField, whyNotRendered } from './state';
import { tableState } from './table/state';

const POLL_MS = 25;
const LONGEST_REST_MS = 50;
// Seeing that an element is at rest takes time, even when the budget is spent.
const STABILITY_GRACE_MS = 250;

/** With `given`, that element stands in for the query's. */
export async function wait(
  { query, goal, budgetMs, leftMs = budgetMs, last, force = false, wantsMatch }: WaitRequest,
  given?: Element,
): Promise<Outcome> {
  const canWait = hasTimers();
  const [deadline, end] = [now() + budgetMs, now() + leftMs];
  const stability = new StabilityWatch(canWait);
  let changes: Changes | undefined;
  let kept: Element[] | undefined;
  let elements: Element[] = [];
  let searchMs = 0;
  const notices = withNatives(() => new NoticeWatch());
  const answer = (outcome: Outcome): Outcome => {
    const timed = outcome.ok
      ? outcome
      : { ...outcome, notices: withNatives(() => notices.end()), searchMs: elements.length > 0 ? 0 : searchMs };
    return wantsMatch
      ? { ...timed, match: withNatives(() => matchOf(query.length > 0 ? elements : undefined)) }
      : timed;
  };
  try {
    for (;;) {
      const began = now();
      const isOver = began >= deadline;
      const progress = withNatives((): Progress => {
        const isFinal = isOver && last;
        if (!isFinal && needsWholePage(goal) && isStillLoading()) return notYet('the page is still loading');
        setForced(force);
        try {
          const isKept = kept?.[0]?.isConnected && !changes?.changed;
          elements = given ? [given] : isKept ? kept! : query.length > 0 ? resolve(query) : [];
          const outcome = pursue(goal, { query, elements, stability, isFinal, isForced: force });
          kept = outcome.nextFrame ? elements : undefined;
          return elements.length === 1 && isPasswordField(elements[0]!) ? { ...outcome, secret: true } : outcome;
        } catch (error) {
          if (error instanceof BadLocator) return never(error.message);
          throw error;
        }
      });
      const cost = now() - began;
      searchMs += cost;
      if (progress.ok || progress.fatal || progress.needsClick || !canWait) return answer(progress);
      if (isOver && !(progress.nextFrame && began < deadline + STABILITY_GRACE_MS)) return answer(progress);
      if (!progress.nextFrame) withNatives(() => notices.look());
      changes ??= withNatives(() => new Changes());
      changes.changed = false;
      if (progress.nextFrame) {
        await (progress.afterMs ? sleep(progress.afterMs) : nextFrame());
        continue;
      }
      // A page that is busy building itself gets most of the time, and a very large one at least as much as we take.
      if (cost > 1) {
        const restMs = Math.max(0, Math.min(Math.max(cost, Math.min(6 * cost, LONGEST_REST_MS)), end - now()));
        await sleep(restMs);
        searchMs += restMs;
        // The next turn begins with a look of its own.
        if (!last && now() >= deadline) return answer(progress);
      }
      await changes.next(deadline - now() < POLL_MS ? deadline - now() : POLL_MS);
    }
  } finally {
    changes?.stop();
  }
}

/** Whether a page that has arrived only in part could give a wrong answer, or lose the input. */
function needsWholePage(goal: Goal): boolean {
  // The driver has waited as the suite's page load strategy says.
  if (goal.kind !== 'assert') return goal.kind !== 'steady' && goal.kind !== 'confirmReplaced';
  return goal.negated || !['visible', 'present', 'containsText', 'url', 'title'].includes(goal.condition.is);
}

function pursue(goal: Goal, look: Look): Progress {
  if (goal.kind === 'assert') return check(goal.condition, goal.negated, look);
  if (goal.kind === 'watch') return watch(goal.condition, goal.negated, look);
  if (goal.kind === 'drag') return drag(goal);
  if (goal.kind === 'confirmReplaced') return confirmReplaced();
  if (goal.kind === 'read') return read(goal.what, look);
  return withOne(look, (element) => {
    switch (goal.kind) {
      case 'pointer':
        return pointAt(element, goal, look);
      case 'framePoint':
        return pointThrough(element, goal, look);
      case 'frameBox':
        return reached(boxOutOfFrame(element, goal.box));
      case 'fill':
        return fill(element, goal.text, goal.canInsert);
      case 'paste':
        return pasteInto(element, goal.text);
      case 'confirmEditor':
        return confirmEditor(element, goal.text);
      case 'editorShows':
        return editorShows(element, goal, look);
      case 'confirmRichText':
        return confirmRichText(element, goal);
      case 'steady':
        return steady(element, goal, look);
      case 'focus':
        return focus(element, goal.guardsKeys);
      case 'setFocus':
        return setFocus(element, goal.focused);
      case 'place':
        return place(element, goal);
      case 'select':
        return select(element, goal.choices);
      case 'hold':
        return hold(element, goal);
      case 'form':
        return reached(formState(element, goal.without));
      case 'field':
        return workField(element, goal);
      case 'parameters':
        return reached(parametersOf(element));
      case 'table': {
        const state = tableState(element);
        return state
          ? whyNotRendered(element)
            ? notYet('it is hidden')
            : reached(state)
          : never(`${startTag(element)} is not a table`);
      }
      case 'attribute':
        return reached(element.getAttribute(goal.name));
    }
  });
}
