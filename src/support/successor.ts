// Which of today's elements is the one that a locator matched at the last pass. The hints of "what changed" and
// `pages repair` both go by these rules. Also bundled for pages.
import { isStable, VARYING_TEXT } from './generated.js';
import { isBrokenName, wordingChange } from './wording-change.js';

/** What tells an element again in another build. */
export interface ElementFacts {
  /** Its role, or else its tag. */
  role: string;
  name?: string;
  /** Its text or value, if that is short and not its name. */
  text?: string;
  id?: string;
  testId?: string;
  /** A digest of its position in the document. */
  place: string;
  state?: 'hidden' | 'disabled';
}

/** The history keeps only the facts. The store of page objects keeps these too. */
export interface ElementPrint extends ElementFacts {
  /** What says what it does: its `name`, where it leads, what it submits, its placeholder and its data attributes. A hash may follow a ` #`. */
  marks?: string[];
  /** Its named classes, or else its tag, as far as no other kind of element nearby has them. */
  ownClasses?: string[];
  /** Of a container: the words, ids and classes in it. */
  contents?: string[];
}

export interface Successor<Print> {
  print: Print;
  /** Why it is taken for the same element, as in `the same id`. */
  evidence: string[];
}

/** With a `refusal`, no locator is to be offered. `successor` is then the element all the same, if that is known. */
export interface Judgement<Print> {
  successor?: Successor<Print>;
  refusal?: string;
}

export interface JudgeOptions<Print> {
  /** It was on the page beside the old element, so it has not taken that one's place. */
  wasThere?: (print: Print) => boolean;
  /** The two are rows of one list, and a locator for both is wanted. */
  areAlike?: (a: Print, b: Print) => boolean;
}

type Sign = [weight: number, evidence: string];

const LEAST_IDENTITY = 3;
const LEAST_LEAD = 2;
const CONTROL = /^(button|link|tab|menuitem|option|checkbox|radio|switch)$/;

export function judge<Print extends ElementPrint>(
  before: ElementPrint,
  all: Print[],
  options: JudgeOptions<Print> = {},
): Judgement<Print> {
  const scored = all
    .map((print) => {
      const signs = identitySigns(before, print, options.wasThere?.(print) ?? false);
      const identity = signs.reduce((sum, [weight]) => sum + weight, 0);
      const isInPlace = before.place === print.place;
      // A hidden copy, as for another width of the screen, is no rival to one that is shown.
      const score =
        identity + Number(isInPlace) + Number(before.role === print.role) + (print.state === before.state ? 0 : -2);
      return {
        print,
        identity,
        isInPlace,
        score,
        evidence: [...signs.map(([, text]) => text), ...(isInPlace ? ['the same place'] : [])],
      };
    })
    .sort((a, b) => b.score - a.score);
  const [best, ...rest] = scored.filter(({ identity }) => identity >= LEAST_IDENTITY);
  if (!best) {
    const standIn = scored.find(
      ({ isInPlace, print }) => isInPlace && print.role === before.role && !options.wasThere?.(print),
    );
    const onlyPlace =
      standIn && `${labelOf(standIn.print)} stands where ${labelOf(before)} stood, but only the place is the same`;
    return {
      refusal: (standIn && nameFault(before, standIn.print, 'broken')) ?? onlyPlace ?? `${labelOf(before)} is gone`,
    };
  }
  const rival = rest.find(
    ({ score, print }) => best.score - score < LEAST_LEAD && !options.areAlike?.(best.print, print),
  );
  if (rival) return { refusal: `two candidates are close: ${labelOf(best.print)} and ${labelOf(rival.print)}` };
  const { print, evidence } = best;
  const stateFault =
    print.state && print.state !== before.state ? `${labelOf(print)} is now ${print.state}` : undefined;
  return { successor: { print, evidence }, refusal: stateFault ?? nameFault(before, print, 'any') };
}

export function labelOf({ role, name, text, id, testId }: ElementPrint): string {
  const words = name ?? text;
  if (words) return `${role} ${JSON.stringify(words)}`;
  return testId ? `${role} testid=${testId}` : isStable(id) ? `${role} #${id}` : role;
}

export function wordsOf({ name, text }: ElementPrint): string | undefined {
  return (name ?? text)?.replace(VARYING_TEXT, '…') || undefined;
}

function identitySigns(before: ElementPrint, now: ElementPrint, wasThere: boolean): Sign[] {
  const shared = (read: (print: ElementPrint) => string[] | undefined) =>
    read(before)?.filter((each) => read(now)?.includes(each)) ?? [];
  const [old, fresh] = [wordsOf(before), wordsOf(now)];
  const change = old && fresh ? wordingChange(old, fresh) : undefined;
  // A heading and a button may well have the same words.
  const isSameKind = before.role === now.role || CONTROL.test(before.role) === CONTROL.test(now.role);
  const contents =
    shared((print) => print.contents).length / Math.max(before.contents?.length ?? 0, now.contents?.length ?? 0, 3);
  const signs: (Sign | false)[] = [
    isStable(before.id) && before.id === now.id && [4, 'the same id'],
    before.testId !== undefined && before.testId === now.testId && [4, 'the same test id'],
    ...(wasThere || !isSameKind
      ? []
      : ([
          change === 'same' && [4, before.name ? 'the same name' : 'the same text'],
          change === 'reworded' &&
            before.role === now.role && [before.place === now.place ? 3 : 2, 'words that mean the same'],
          ...shared((print) => print.marks)
            .slice(0, 2)
            .map((mark) => [3, `the same ${mark.replace(/ #\w+$/, '')}`]),
          ...shared((print) => print.ownClasses)
            .slice(0, 1)
            .map((name) => [3, `the only ${name} there`]),
          contents >= 0.6 && [2 + 3 * contents, 'the same contents'],
        ] as (Sign | false)[])),
  ];
  return signs.filter((sign) => sign !== false);
}

/** The element is there, but its new name is a fault of the application. */
function nameFault(before: ElementPrint, now: ElementPrint, kinds: 'broken' | 'any'): string | undefined {
  const [old, fresh] = [before.name, now.name];
  if (old === undefined || old === fresh) return undefined;
  if (!fresh) return `the name of ${labelOf(before)} became empty`;
  if (isBrokenName(fresh) && !isBrokenName(old))
    return `the name of ${labelOf(before)} became ${JSON.stringify(fresh)}, which looks like a missing text`;
  const isOpposed = kinds === 'any' && wordingChange(old, fresh) === 'opposed';
  return isOpposed ? `${labelOf(before)} is now ${labelOf(now)}, which says something else` : undefined;
}
