// An element's role, as the browser tells it to a screen reader.
import { closest, shownParent } from '../dom';
import { labelledBy } from './references';
import { canonical, isRole, ROLE_OF_INPUT, ROLE_OF_TAG } from './vocabulary';

const SECTIONS = 'article, aside, nav, section, [role=article], [role=complementary], [role=navigation], [role=region]';
const MAIN_OR_SECTIONS = `main, [role=main], ${SECTIONS}`;
const FOCUSABLE = ':is(a[href], area[href], button, input, select, textarea, summary, [tabindex]):not(:disabled)';
const SPEAKING_SVG_PARTS = 'a, text, foreignObject, [role], [aria-label], [tabindex]';
const GLOBAL_ATTRIBUTE =
  /^aria-(atomic|busy|controls|current|describedby|description|details|flowto|keyshortcuts|label|labelledby|live|owns|relevant|roledescription)$/;

/** For the elements whose role depends on their attributes or their place. */
const VARYING_ROLES: Record<string, (element: Element) => string | null> = {
  a: linkRole,
  area: linkRole,
  aside: (aside) => (!isInside(aside, SECTIONS) || isLabelled(aside) ? 'complementary' : null),
  header: (header) => (isInside(header, MAIN_OR_SECTIONS) ? 'sectionheader' : 'banner'),
  footer: (footer) => (isInside(footer, MAIN_OR_SECTIONS) ? 'sectionfooter' : 'contentinfo'),
  section: (section) => (isLabelled(section) ? 'region' : null),
  img: (image) => (image.getAttribute('alt') === '' && !isLabelled(image) && !mustBeAnnounced(image) ? 'none' : 'img'),
  svg: (drawing) => (isLabelled(drawing) || !drawing.querySelector(SPEAKING_SVG_PARTS) ? 'img' : null),
  input: (input) => inputRole(input as HTMLInputElement),
  select: (list) => (list.hasAttribute('multiple') || (list as HTMLSelectElement).size > 1 ? 'listbox' : 'combobox'),
  li: (item) =>
    item.parentElement?.matches('ul, ol, menu') && roleOf(item.parentElement) === 'none' ? 'none' : 'listitem',
  thead: roleInTable,
  tbody: roleInTable,
  tfoot: roleInTable,
  tr: roleInTable,
  th: roleInTable,
  td: roleInTable,
};

/** A selector that spares the search most of the elements which cannot have the role. */
export function candidatesFor(role: string): string {
  const fixed = [...ROLE_OF_TAG].filter((entry) => entry[1] === role).map(([tag]) => tag);
  const inTables = /^(none|row|rowgroup|rowheader|columnheader|cell|gridcell)$/.test(role);
  const varying = Object.keys(VARYING_ROLES).filter((tag) => inTables || VARYING_ROLES[tag] !== roleInTable);
  return ['[role]', ...fixed, ...varying].join();
}

/** `null` for an element that only holds others, such as a `<div>`. */
export function roleOf(element: Element): string | null {
  const declared = declaredRole(element);
  if (declared === undefined || (declared === 'none' && mustBeAnnounced(element))) return implicitRole(element);
  return declared;
}

/** The attribute lists roles in order of preference, and a browser takes the first that it knows. */
function declaredRole(element: Element): string | undefined {
  return element.getAttribute('role')?.toLowerCase().split(/\s+/).map(canonical).find(isRole);
}

function mustBeAnnounced(element: Element): boolean {
  return element.matches(FOCUSABLE) || element.getAttributeNames().some((name) => GLOBAL_ATTRIBUTE.test(name));
}

function implicitRole(element: Element): string | null {
  const tag = element.localName;
  return ROLE_OF_TAG.get(tag) ?? (Object.hasOwn(VARYING_ROLES, tag) ? VARYING_ROLES[tag]!(element) : null);
}

function linkRole(element: Element): string | null {
  return element.hasAttribute('href') || element.hasAttribute('xlink:href') ? 'link' : null;
}

function isInside(element: Element, selector: string): boolean {
  const parent = shownParent(element);
  return parent !== null && closest(parent, selector) !== undefined;
}

function isLabelled(element: Element): boolean {
  return labelledBy(element).length > 0 || ['aria-label', 'title'].some((name) => element.getAttribute(name)?.trim());
}

function inputRole(input: HTMLInputElement): string | null {
  const role = ROLE_OF_INPUT.get(input.type) ?? null;
  const takesSuggestions = /^(email|number|search|tel|text|url)$/.test(input.type);
  return takesSuggestions && input.list ? 'combobox' : role;
}

function roleInTable(part: Element): string {
  const table = part.closest('table');
  const tableRole = table && roleOf(table);
  if (tableRole === 'none') return 'none';
  if (part.localName === 'th') return isRowHeader(part) ? 'rowheader' : 'columnheader';
  if (part.localName === 'td') return tableRole === 'grid' || tableRole === 'treegrid' ? 'gridcell' : 'cell';
  return part.localName === 'tr' ? 'row' : 'rowgroup';
}

/** Without a scope, a header belongs to its row if the row has data. An empty corner cell is none. */
function isRowHeader(header: Element): boolean {
  const scope = header.getAttribute('scope')?.toLowerCase() ?? '';
  if (/^(row|col)(group)?$/.test(scope)) return scope.startsWith('row');
  if (header.parentElement?.parentElement?.localName === 'thead') return false;
  if ([header.previousElementSibling, header.nextElementSibling].every((cell) => cell?.localName === 'th'))
    return false;
  return Array.from(header.parentElement?.children ?? []).some(
    (cell) => cell.localName === 'td' && cell.hasChildNodes(),
  );
}
