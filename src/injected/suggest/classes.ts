// Which of an element's classes say what it is, and not how it looks or what state it is in.
import { isStable } from '../../support/generated';

const anyOf = (words: string) => `(?:${words.trim().split(/\s+/).join('|')})`;

const STATES = anyOf(`
  active inactive selected unselected current open opened closed show shown showing hide hidden visible invisible disabled
  enabled checked unchecked focus focused focusable focusVisible hover hovered pressed expanded collapsed loading loaded busy
  dirty pristine touched untouched valid invalid empty filled highlighted dragging draggable droppable sortable resizable
  changed ready initialized first last odd even on off in out fade animating animated transition required readonly asc desc
  sorted today placeholder`);
const LOOKS = anyOf(`
  ui primary secondary tertiary basic default light dark muted silenced plain outline outlined contained ghost inverted
  red orange yellow green teal blue violet purple pink brown grey gray black white
  mini tiny small medium large big huge massive compact fluid dense wide narrow xs sm md lg xl full fitted padded
  left right center centered middle top bottom start end vertical horizontal inline block attached floated floating aligned
  flex grid container wrapper inner outer row col column clearfix relative absolute fixed sticky static
  rounded circular bold italic underline uppercase lowercase capitalize truncate ellipsis nowrap shadow border borderless
  grow shrink group peer contents pointing jump svg icon img text fa fas far fab bi mdi`);
const UTILITIES = anyOf(`
  tw u d [mp][trblxyse]? [wh] min max gap space flex grid col cols order justify items align self place text font leading
  tracking bg border rounded shadow ring outline opacity z top right bottom left inset overflow whitespace cursor select-none
  pointer-events transition duration ease delay scale rotate translate float pull position display fw fs lh g sr visually
  full size basis object fill stroke divide offset gt ng v fa bi mdi glyphicon octicon icon material`);

// A state may also follow a name, as in `tab--active`.
const STATE = new RegExp(`^(?:is|has|no|not|with)[-_A-Z]|(?:^|[-_])${STATES}$`);
const LOOK = new RegExp(
  `^${LOOKS}$|^(?:btn|button|badge|label|alert)(?:-+${LOOKS})+(?:-|$)|--${LOOKS}$|^${UTILITIES}-`,
);
// A component library spells its variants after the part, as in `MuiButton-sizeSmall`.
const VARIANT = /-(?:size|color|variant|text|contained|outlined|edge|padding|align|margin|gutters|input)[A-Z]/;
const ICON =
  /^(?:fa|bi|mdi|glyphicon|octicon|icon|lucide|pi|ti)-(?!(?:fw|lg|\dx|solid|regular|button|only)$)([a-z][a-z-]*)$/;

export function isStateWord(word: string): boolean {
  return STATE.test(word);
}

/** The most specific first. */
export function namedClasses(element: Pick<Element, 'getAttribute'>): string[] {
  return classesOf(element)
    .filter((name) => /^[a-z][\w-]+$/i.test(name) && isStable(name))
    .filter((name) => /-(item|card)$/.test(name) || (!STATE.test(name) && !LOOK.test(name) && !VARIANT.test(name)))
    .sort((a, b) => b.split(/[-_]+/).length - a.split(/[-_]+/).length);
}

/** The class of an icon that the element is or holds, and what that shows: `fa-trash` and `trash`. */
export function iconOf(element: Element): { className: string; subject: string; isOwn: boolean } | undefined {
  for (const each of [element, ...Array.from(element.querySelectorAll('i, svg, span')).slice(0, 4)])
    for (const className of classesOf(each)) {
      const subject = ICON.exec(className)?.[1];
      if (subject) return { className, subject, isOwn: each === element };
    }
  return undefined;
}

function classesOf(element: Pick<Element, 'getAttribute'>): string[] {
  return (element.getAttribute('class') ?? '').split(/\s+/).filter(Boolean);
}
