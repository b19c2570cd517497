// Used both in Node and in the page.

/** With `anywhere`, a glob or exact text may match a part. */
export function matchesPattern(pattern: string, text: string, anywhere = false): boolean {
  const [, kind = 'glob', body = pattern] = /^(glob|exact|regexpi?|regexi?):(.*)$/s.exec(pattern) ?? [];
  if (kind === 'exact') return anywhere ? text.includes(body) : text === body;
  if (kind === 'glob') return matchesGlob(anywhere ? `*${body}*` : body, text);
  return new RegExp(body, kind.endsWith('i') ? 'i' : '').test(text);
}

/** Each piece between stars is taken as early as it can be, so no pattern makes it backtrack. */
function matchesGlob(glob: string, text: string): boolean {
  const pieces = glob.split('*');
  let at = 0;
  return pieces.every((piece, index) => {
    const source = piece.replace(/[\\^$.+()[\]{}|]/g, '\\$&').replaceAll('?', '.');
    const regex = new RegExp(index === pieces.length - 1 ? `${source}$` : source, index === 0 ? 'sy' : 'sg');
    regex.lastIndex = at;
    if (!regex.test(text)) return false;
    at = regex.lastIndex;
    return true;
  });
}

/** A value as patterns see it. */
export function asText(value: unknown): string {
  return Array.isArray(value) ? value.map((item) => String(item).replace(/[,\\]/g, '\\$&')).join(',') : String(value);
}

/** Runs of spaces collapse before no-break spaces become spaces, which is how a table asks for several. */
export function normaliseSpaces(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(/ +/g, ' ').replaceAll('\u00a0', ' ').trim();
}

/** `a=1, b=2` */
export function parsePairs(text: string): Record<string, string> {
  const pairs = text.split(/,(?=\s*[\w$]+\s*=)/).flatMap((pair) => {
    const [, key, value] = /^\s*([\w$]+)\s*=(.*)$/s.exec(pair) ?? [];
    return key ? [[key, value!.trim()] as const] : [];
  });
  return Object.fromEntries(pairs);
}

/** The variables that a script may assign to. It also gives those that it declares, which does no harm. */
export function assignedNames(script: string): string[] {
  const places = /(?<![.\w$])([A-Za-z_$][\w$]*)(?:\s*=(?![=>])|(?<=\bfor\s*\(\s*[\w$]+)\s+(?:in|of)\b)/g;
  return [...new Set([...script.matchAll(places)].map(([, name]) => name!))];
}
