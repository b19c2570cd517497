// The roles of WAI-ARIA, and the elements that have them whatever their place (HTML-AAM).

const words = (text: string) => new Set(text.trim().split(/\s+/));

/** Roles whose text is their name. */
export const NAMED_BY_CONTENT = words(`
  button cell checkbox columnheader gridcell heading link menuitem menuitemcheckbox menuitemradio option radio row
  rowheader switch tab term tooltip treeitem doc-backlink doc-biblioref doc-glossref doc-noteref doc-subtitle`);

/** Roles whose text is no part of the name of an element around them, as a submenu is none of its item's. */
export const CONTAINERS = words(`
  alert alertdialog application article banner blockquote combobox complementary dialog document feed figure form grid
  group img listbox log main marquee menu menubar meter navigation note progressbar radiogroup scrollbar search separator
  slider spinbutton status tablist tabpanel timer toolbar tree treegrid`);

export const RANGES = words('meter progressbar scrollbar slider spinbutton');

const OTHERS = words(`
  caption code comment contentinfo definition deletion emphasis generic insertion list listitem mark math none paragraph
  region rowgroup searchbox sectionfooter sectionheader strong subscript suggestion superscript table textbox time
  graphics-document graphics-object graphics-symbol`);

const SYNONYMS = new Map([
  ['image', 'img'],
  ['presentation', 'none'],
  ['directory', 'list'],
]);

/** One spelling for a role that has two. */
export function canonical(role: string): string {
  return SYNONYMS.get(role) ?? role;
}

export function isRole(word: string): boolean {
  return NAMED_BY_CONTENT.has(word) || CONTAINERS.has(word) || OTHERS.has(word) || word.startsWith('doc-');
}

function byElement(elementsOfRoles: Record<string, string>): Map<string, string> {
  return new Map(
    Object.entries(elementsOfRoles).flatMap(([role, names]) => names.split(' ').map((name) => [name, role])),
  );
}

export const ROLE_OF_TAG = byElement({
  article: 'article',
  blockquote: 'blockquote',
  button: 'button summary',
  caption: 'caption',
  code: 'code',
  definition: 'dd',
  deletion: 'del s',
  dialog: 'dialog',
  document: 'html',
  emphasis: 'em',
  figure: 'figure',
  form: 'form',
  group: 'address details fieldset hgroup optgroup',
  heading: 'h1 h2 h3 h4 h5 h6',
  insertion: 'ins',
  list: 'menu ol ul',
  listbox: 'datalist',
  main: 'main',
  mark: 'mark',
  math: 'math',
  meter: 'meter',
  navigation: 'nav',
  option: 'option',
  paragraph: 'p',
  progressbar: 'progress',
  search: 'search',
  separator: 'hr',
  status: 'output',
  strong: 'strong',
  subscript: 'sub',
  superscript: 'sup',
  table: 'table',
  term: 'dfn dt',
  textbox: 'textarea',
  time: 'time',
});

export const ROLE_OF_INPUT = byElement({
  button: 'button file image reset submit',
  checkbox: 'checkbox',
  radio: 'radio',
  searchbox: 'search',
  slider: 'range',
  spinbutton: 'number',
  // ARIA gives a password field no role, but browsers and testers count it among the text boxes.
  textbox: 'email password tel text url',
});
