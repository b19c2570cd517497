// Where the project's own components are on this screen.
import { lineage } from '../dom';
import type { Query } from '../protocol';
import { isVisible } from '../state';
import { queryOf, type Suggester } from '../suggest/suggester';
import type { ExistingComponent, Member } from './format';
import { matchesOf, standsFor } from './known-fields';
import { controlsIn } from './parts';

export const LANDMARKS =
  'header, nav, footer, aside, [role=banner], [role=navigation], [role=contentinfo], [role=menubar]';

export interface Reused {
  elements: Element[];
  member: Member;
}

export function reusedIn(root: Element, components: ExistingComponent[], suggester: Suggester): Reused[] {
  const found = components.flatMap(({ fields, roots }, index): Reused[] => {
    const fits = (element: Element) => element !== root && isVisible(element) && holdsMost(element, fields);
    for (const { suggestion, isList } of roots) {
      const elements = matchesOf(queryOf(suggestion), root);
      // A header is another once one is signed in, and still the header.
      const isKnown = (each: Element) =>
        each.matches(LANDMARKS) && isVisible(each) && fields.some((query) => matchesOf(query, each).length > 0);
      if ((isList || elements.length === 1) && elements.some((each) => fits(each) || (each !== root && isKnown(each))))
        return [
          {
            elements,
            member: { kind: 'reused', index, isList, suggestion, words: '', lacks: lacking(elements[0]!, fields) },
          },
        ];
    }
    // Without a known root, only fields that say much are evidence.
    const telling = fields.filter((query) =>
      query.some(
        (step) =>
          ('value' in step && !/^\w+$/.test(step.value)) || ('strategy' in step && !/^(css|role)$/.test(step.strategy)),
      ),
    );
    const [anchor] = telling.flatMap((query) => matchesOf(query, root));
    if (!anchor || telling.length < 2 || roots.some(({ isList }) => isList)) return [];
    const element = lineage(anchor).find(
      (each) => each.matches(`${LANDMARKS}, dialog, [role=dialog], [role=menu]`) && fits(each),
    );
    if (!element || telling.filter((query) => matchesOf(query, element).length === 1).length < 2) return [];
    const member = { kind: 'reused', index, isList: false, words: '', lacks: lacking(element, fields) } as const;
    return [
      { elements: [element], member: { ...member, suggestion: suggester.suggest(element, { ignoresText: true }) } },
    ];
  });
  // One that lies in another is that one's business.
  return found.filter(({ elements: [own] }, at) =>
    found.every(
      ({ elements }, other) =>
        other === at || !elements.some((each) => each.contains(own!) && (each !== own || other < at)),
    ),
  );
}

function lacking(element: Element, fields: Query[]): number {
  const matches = fields.flatMap((query) => matchesOf(query, element));
  return controlsIn(element).filter(
    (control) => !matches.some((each) => each.contains(control) || standsFor(each, control)),
  ).length;
}

/** Some fields show only in other states, as "Sign out" does. */
function holdsMost(element: Element, fields: Query[]): boolean {
  return (
    fields.length > 0 && fields.filter((query) => matchesOf(query, element).length > 0).length >= fields.length / 2
  );
}
