/** A string literal as Prettier would write it. */
export function quote(text: string): string {
  const double = JSON.stringify(text).replace(
    /[\u00a0\u2028\u2029\ue000-\uf8ff]/g,
    (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  if (text.split("'").length > text.split('"').length) return double;
  return `'${double.slice(1, -1).replace(/\\.|'/g, (each) => (each === '\\"' ? '"' : each === "'" ? "\\'" : each))}'`;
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
  let name = base;
  for (let count = 2; taken.has(name); count++) name = `${base}${count}`;
  taken.add(name);
  return name;
}

/** Indents by the braces that begin and end lines. */
export function indented(lines: string[]): string {
  let depth = 0;
  const laidOut = lines.map((line) => {
    if (line.startsWith('}')) depth--;
    const text = line && '  '.repeat(depth) + line;
    if (line.endsWith('{') && !line.startsWith('//')) depth++;
    return text;
  });
  return `${laidOut.join('\n')}\n`;
}
