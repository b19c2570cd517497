// The fields that a careful tester would write for a screen, or for a part of one.
import { isPositional } from '../../support/suggestion';
import { closest, controlOf, inDocumentOrder, lineage, selectDeep } from '../dom';
import { codeEditorOf } from '../editor/find';
import { fieldsOf } from '../form/fields';
import { formState } from '../form/state';
import { isVisible } from '../state';
import { roleOf } from '../strategies/role';
import { pageData, recordNameOf } from '../suggest/addresses';
import { CONTROLS } from '../suggest/control';
import { contextOf, ownWords, wordsFor } from '../suggest/naming';
import { Suggester } from '../suggest/suggester';
import { TABLES } from '../table/grid';
import { tableState } from '../table/state';
import { textOf } from '../text';
import { DIALOGS, type ExistingComponent, type Member } from './format';
import { byInterest } from './interest';
import { itemMembers, plural } from './item-members';
import { type List, listsIn } from './lists';
import { controlsIn, keyTextsIn, STATUSES } from './parts';
import { readingOf } from './reading';
import { LANDMARKS, reusedIn } from './reuse';

const MOST_FIELDS = 200;
// A short form, such as a sign-in, is also filled field by field.
const LONGEST_SHORT_FORM = 3;
const DIALOG_RANK = 10;
const LEAST_LANDMARK_CONTROLS = 3;
const LANDMARK_WORDS: Record<string, string> = { banner: 'header', contentinfo: 'footer', complementary: 'sidebar' };
const SHAPE_WORD = /^(item|card|row|entry|list|flex|tile|result|group)$/;

export class MemberSurvey {
  leftOut = 0;
  readonly #suggester: Suggester;
  readonly #controls: Element[];
  readonly #found = new Map<Element, Member>();
  readonly #matches = new Map<Element, Element[]>();
  /** Roots of what a field stands for, with all that is in them. */
  readonly #taken = new Set<Element>();
  readonly #inForms = new Set<Element>();

  /** `isCovered` tells what the class has a field for already. `most` is as in `SurveyRequest`. */
  constructor(
    private readonly root: Element,
    private readonly isCovered: (element: Element) => boolean,
    private readonly components: ExistingComponent[] = [],
    private readonly most?: number,
  ) {
    this.#suggester = new Suggester(root === document.body ? document : root);
    this.#controls = controlsIn(root);
  }

  /** In the order of the page. */
  members(): Member[] {
    for (const { elements, member } of reusedIn(this.root, this.components, this.#suggester))
      if (!elements.some(this.isCovered)) this.#add(elements, member);
    const isLook = this.most !== undefined;
    const isCrowded = !isLook || this.#controls.length > this.most;
    if (this.root === document.body && isCrowded) this.#each(LANDMARKS, (element) => this.#addLandmark(element));
    this.#each(TABLES, (element) => this.#addTable(element));
    if (!isLook) this.#each('form, [role=form]', (element) => this.#addForm(element));
    const isTaken = (element: Element) => this.#isTaken(element) || codeEditorOf(element) !== undefined;
    for (const list of listsIn(this.root, this.#controls, isTaken)) this.#addList(list);
    this.#each('iframe, frame', (element) => this.#addFrame(element));
    const texts = keyTextsIn(this.root).filter((each) => !isLook || (isVisible(each) && textOf(each) !== ''));
    const rest = [...this.#controls, ...texts].filter((each) => !this.#isTaken(each) && !this.#inForms.has(each));
    const most = this.most ?? MOST_FIELDS;
    this.leftOut = Math.max(0, rest.length - most);
    for (const element of (isLook ? byInterest(rest) : rest).slice(0, most)) this.#addElement(element);
    return inDocumentOrder([...this.#found.keys()]).flatMap((element) => {
      const member = this.#found.get(element)!;
      if (member.suggestion.length === 0) return [];
      const reading = isLook ? readingOf(this.#matches.get(element) ?? [element]) : undefined;
      return [{ ...member, context: contextOf(element, this.root), reading }];
    });
  }

  #isTaken(element: Element): boolean {
    return lineage(element).some((each) => this.#taken.has(each)) || this.isCovered(element);
  }

  #each(selector: string, add: (element: Element) => void): void {
    for (const element of selectDeep(this.root, selector))
      if (isVisible(element) && !this.#isTaken(element)) add(element);
  }

  #add(elements: Element[], member: Member): void {
    this.#found.set(elements[0]!, member);
    this.#matches.set(elements[0]!, elements);
    for (const each of elements) this.#taken.add(each);
  }

  #describe(
    element: Element,
    ignoresText: boolean,
    readyRank?: number,
  ): Pick<Member, 'words' | 'suggestion' | 'readyRank'> {
    const suggestion = this.#suggester.suggest(element, { ignoresText, ignoresData: true });
    const isTelling = !isPositional(suggestion) && suggestion.some(({ locator }) => !/^(role=)?\w+$/.test(locator));
    const isOwn = isTelling && isVisible(element) && !closest(element, LANDMARKS);
    // A dialog that is open now is most likely closed when the page opens.
    const rank =
      readyRank !== undefined && closest(element, `${DIALOGS}, .modal`) ? readyRank + DIALOG_RANK : readyRank;
    return { words: wordsFor(element, ignoresText), suggestion, readyRank: isOwn ? rank : undefined };
  }

  /** The next page has it too, and can then reuse the component. */
  #addLandmark(element: Element): void {
    const inside = this.#controls.filter((each) => element.contains(each));
    const isShared = !closest(element, 'main, article, section, form, dialog, [role=main], [role=dialog]');
    if (!isShared || inside.length < LEAST_LANDMARK_CONTROLS || inside.some((each) => this.#isTaken(each))) return;
    const role = roleOf(element) ?? '';
    const own = element.hasAttribute('aria-label') && role !== 'contentinfo' ? ownWords(element, true).join(' ') : '';
    const words = own || (LANDMARK_WORDS[role] ?? role);
    const members = new MemberSurvey(element, this.isCovered).members();
    this.#add([element], {
      ...this.#describe(element, true),
      kind: 'new',
      isList: false,
      words,
      classWords: words,
      members,
    });
  }

  #addTable(element: Element): void {
    const headers = tableState(element)?.headers.filter((header) => header !== '') ?? [];
    if (headers.length > 1 && headers.some((header) => !/^\d+$/.test(header)))
      this.#add([element], { ...this.#describe(element, true, 3), kind: 'table', headers });
  }

  #addForm(element: Element): void {
    const fields = fieldsOf(element);
    const states = formState(element, []).fields.filter(({ isShown }) => isShown);
    const controls = fields.flatMap((field) => field.controls);
    if (states.length < 2 || controls.some((each) => this.#isTaken(each))) return;
    const typed = states.map(({ path, kind, isMultiple }) => ({ path, kind, isMultiple }));
    const isOnly =
      selectDeep(this.root, 'form, [role=form]').filter((each) => isVisible(each) && fieldsOf(each).length > 1)
        .length === 1;
    const described = this.#describe(element, true, 2);
    this.#found.set(element, { ...described, words: isOnly ? 'form' : described.words, kind: 'form', fields: typed });
    for (const each of this.#controls)
      if (states.length > LONGEST_SHORT_FORM && isFieldOf(each, controls)) this.#inForms.add(each);
  }

  #addList({ items, hasParts }: List): void {
    const inside = this.#controls.filter((each) => items.some((item) => item.contains(each)));
    if (inside.some((each) => this.#inForms.has(each) || (!hasParts && this.isCovered(each)))) return;
    const suggestion = this.#suggester.suggestForAll(items);
    if (!suggestion) return;
    const [first] = items as [Element];
    const own = ownWords(first, true, 'marks');
    const shape =
      own.find((word) => /^(card|row|item|tile)$/.test(word)) ?? (first.matches('tr, [role=row]') ? 'row' : 'item');
    const subjects = lineage(first)
      .slice(0, 4)
      .map((each, at) =>
        (at === 0 ? own : ownWords(each, true)).filter((word) => !SHAPE_WORD.test(word.toLowerCase())),
      );
    const subject = (subjects.find(({ length }) => length > 0) ?? []).slice(-2).join(' ');
    const words = plural(subject || shape);
    const members = hasParts ? itemMembers(items, this.isCovered) : [];
    const classWords = `${subject.replace(/(?<!s)s$/, '')} ${first.matches('article') ? 'card' : shape}`;
    if (members.length > 0) this.#add(items, { kind: 'new', isList: true, words, classWords, suggestion, members });
    else if (!inside.some(this.isCovered)) this.#add(items, { kind: 'element', words, suggestion });
  }

  #addFrame(element: Element): void {
    const index = Array.from(document.querySelectorAll('iframe, frame')).indexOf(element);
    if (index >= 0) this.#add([element], { ...this.#describe(element, true), kind: 'frame', index });
  }

  #addElement(element: Element): void {
    if (this.#found.has(element)) return;
    const isControl = this.#controls.includes(element);
    const isTitle = !isControl && roleOf(element) === 'heading' && !element.matches(STATUSES);
    const ignoresText = isControl ? showsData(element) : !(isTitle && isFixedTitle(element));
    const rank = isTitle && !ignoresText ? 1 : isControl ? readyRankOf(element) : undefined;
    const plain = this.#describe(element, ignoresText, rank);
    // A drop-down may show its label, and not its value.
    const byLabel =
      isControl &&
      isPositional(plain.suggestion) &&
      element.matches('[role=combobox]') &&
      this.#describe(element, false, rank);
    const described = byLabel && !isPositional(byLabel.suggestion) ? byLabel : plain;
    const isMainTitle = isTitle && !element.matches('[id], [data-testid]');
    this.#found.set(element, { ...described, ...(isMainTitle && { words: 'heading' }), kind: 'element' });
  }
}

/** The field itself, its label, or a part of the widget that stands for it. */
export function isFieldOf(element: Element, controls: Element[]): boolean {
  return controls.some(
    (control) =>
      control === controlOf(element) ||
      control.contains(element) ||
      (element.contains(control) && (element.matches(CONTROLS) || codeEditorOf(element) !== undefined)),
  );
}

/** Fields belong to one screen, whereas buttons change with the state, and links are on many. */
function readyRankOf(control: Element): number {
  if (control.matches('textarea, input:not([type=checkbox], [type=radio], [type=file])')) return 4;
  return (control.matches('a') ? 7 : 5) + (control.hasAttribute('id') ? 0 : 1);
}

function showsData(control: Element): boolean {
  const isValue = control.matches('[contenteditable], [role=combobox], [role=textbox], select, textarea');
  return isValue || recordNameOf(control) !== undefined || codeEditorOf(control) !== undefined;
}

/** Not the title of a record, and no greeting by name. */
function isFixedTitle(heading: Element): boolean {
  const [text, path] = [textOf(heading).toLowerCase(), location.pathname.toLowerCase()];
  if (pageData(document).length > 0 || /\/\d+(\/|$)/.test(path)) return false;
  return document.title.toLowerCase().includes(text) || path.replace(/\W+/g, ' ').includes(text);
}
