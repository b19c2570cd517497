// The text that CSS adds to an element.

const TOKEN =
  /(?:url|image-set|counters?|[\w-]+gradient)\((?:"(?:[^"\\]|\\.)*"|[^)"])*\)|attr\([^)]*\)|"(?:[^"\\]|\\.)*"|\/|(?:no-)?(?:open|close)-quote/gs;

export function generatedText(element: Element, pseudo: '::before' | '::after'): string {
  const style = getComputedStyle(element, pseudo);
  const content = style.content;
  if (/^(none|normal|)$/.test(content) || style.display === 'none' || style.visibility !== 'visible') return '';
  const tokens: string[] = content.match(TOKEN) ?? [];
  // What follows a slash is the alternative text, which stands for the rest as an image's does.
  const slash = tokens.indexOf('/');
  const text = tokens
    .slice(slash + 1)
    .map((token) => textOfToken(token, element))
    .join('');
  return text && (slash >= 0 || style.display !== 'inline') ? ` ${text} ` : text;
}

function textOfToken(token: string, element: Element): string {
  if (token === 'open-quote') return '“';
  if (token === 'close-quote') return '”';
  if (token.startsWith('attr(')) return element.getAttribute(/[\w-]+/.exec(token.slice(5))?.[0] ?? '') ?? '';
  if (!token.startsWith('"')) return '';
  return token
    .slice(1, -1)
    .replace(/\\(?:([\da-f]{1,6}) ?|(.))/gis, (_, code: string | undefined, character: string) =>
      code ? String.fromCodePoint(parseInt(code, 16)) : character,
    );
}
