// What a driver's commands have found, in the words of Selenaut's own steps. It is read over the guest's socket.
import type { Target } from '../../browser/context/target.js';
import { outsidePhases } from '../../browser/steps/phase.js';
import { callEngine } from '../../browser/waiting/call-engine.js';
import type { Match } from '../../injected/protocol.js';
import { ignore } from '../../support/errors.js';
import { pagePath } from '../../support/page-path.js';
import { within } from '../../support/time.js';

// An alert that has just opened holds up the answer.
const MATCH_MS = 500;
const LOOKING = /^(find(Child)?Elements?|getElementText)$/;

/** `target` is what the command is about, and `answer` is absent if it failed. */
export async function matchFor(name: string, target: Target | undefined, answer: unknown): Promise<Match | undefined> {
  const url = name === 'getCurrentUrl' && URL.parse(String(answer));
  if (url) return { page: pagePath(url) };
  if (!target?.query.length || !LOOKING.test(name)) return undefined;
  const { userContext, tab, query } = target;
  const asking = outsidePhases(() =>
    callEngine(userContext.engine, tab.mainFrame, 'isolated', `match(${JSON.stringify(query)})`),
  );
  const text = await within(MATCH_MS, asking.catch(ignore), ignore);
  const match = text ? (JSON.parse(text) as Match) : undefined;
  // The engine also looks into shadow roots, and a moment later. The driver's word counts.
  const count = Array.isArray(answer) ? answer.length : Number(answer !== undefined);
  return match && (match.count === count ? match : { page: match.page, count });
}
