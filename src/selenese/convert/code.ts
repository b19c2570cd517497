// Controls, direction marks and other characters that an editor would not show as they are.
const UNSEEN = /[\p{Cc}\p{Bidi_Control}\u00a0\u00ad\u200b\u2028\u2029\u2060\ue000-\uf8ff\ufeff]/gu;
// So that thousands of one name do not each count from 2.
const lastCounts = new WeakMap<Set<string>, Map<string, number>>();

/** As `identifier` spells them. A page object's field may not have such a name. */
export const PAGE_MEMBERS = ['Browser', 'Find', 'Frame', 'Component', 'Components', 'ArriveAt', 'Ready', 'Constructor'];

function escapeUnseen(text: string): string {
  return text.replace(UNSEEN, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A string literal as Prettier would write it. */
export function quote(text: string): string {
  return text.split("'").length > text.split('"').length ? inDoubleQuotes(text) : inSingleQuotes(text);
}

/** The same, for a project that prefers double quotes. */
export function doubleQuote(text: string): string {
  return text.split('"').length > text.split("'").length ? inSingleQuotes(text) : inDoubleQuotes(text);
}

function inDoubleQuotes(text: string): string {
  return escapeUnseen(JSON.stringify(text));
}

function inSingleQuotes(text: string): string {
  return `'${inDoubleQuotes(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (each) => (each === '\\"' ? '"' : each === "'" ? "\\'" : each))}'`;
}

/** A template literal. Text and code take turns in `parts`, and text comes first. */
export function template(parts: string[]): string {
  if (parts.length === 1) return quote(parts[0]!);
  const asText = (text: string) =>
    escapeUnseen(JSON.stringify(text).slice(1, -1)).replace(/\\.|`|\$(?=\{)/g, (each) =>
      each === '\\"' ? '"' : each.length > 1 ? each : `\\${each}`,
    );
  return `\`${parts.map((part, at) => (at % 2 === 0 ? asText(part) : `\${${part}}`)).join('')}\``;
}

export function regexLiteral(regex: RegExp): string {
  return escapeUnseen(String(regex));
}

export function comment(text: string): string[] {
  // The compiler would obey a line that begins with @ts-.
  const lines = text.split(/\r\n?|\n/).map((line) => line.replace(/\s/g, ' ').trim().replace(/^@ts-/, '(@)ts-'));
  return lines.map((line) => `// ${escapeUnseen(line)}`.trimEnd());
}

/** Without the empty cells at the end, beyond the first `least`. */
export function cellList(cells: string[], least = 0): string {
  return cells
    .slice(0, Math.max(least, cells.findLastIndex((cell) => cell !== '') + 1))
    .map(quote)
    .join(', ');
}

/** `Log in (2)` gives `LogIn2`, or another name if that one is taken. */
export function identifier(text: string, taken: Set<string>, prefix = ''): string {
  const words = text.normalize('NFC').match(/[\p{L}\p{Nd}]+/gu) ?? ['Unnamed'];
  const joined = prefix + words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
  const base = /^\p{L}/u.test(joined) ? joined : `Suite${joined}`;
  return freeName(base, taken);
}

/** `base`, with a number if it is taken. */
export function freeName(base: string, taken: Set<string>): string {
  const counts = lastCounts.get(taken) ?? lastCounts.set(taken, new Map()).get(taken)!;
  let name = base;
  while (taken.has(name)) name = `${base}${counts.set(base, (counts.get(base) ?? 1) + 1).get(base)}`;
  taken.add(name);
  return name;
}

export function lowered(name: string): string {
  return name.replace(/^\p{Lu}+(?!\p{Ll})|^./u, (start) => start.toLowerCase());
}

/** Indents by the braces that begin and end lines. */
export function indented(lines: string[], indent = '  ', depth = 0): string {
  const laidOut = lines.map((line) => {
    if (line.startsWith('}')) depth--;
    const text = line && indent.repeat(depth) + line;
    if (line.endsWith('{') && !line.startsWith('//')) depth++;
    return text;
  });
  return `${laidOut.join('\n')}\n`;
}
