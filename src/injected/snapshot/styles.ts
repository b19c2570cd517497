const URL_IN_CSS = /url\(\s*(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|([^)\s]*))\s*\)/g;

/** The rules as they are now, which scripts may have changed. One of another origin gives an `@import` of itself. */
export function cssOf(sheet: CSSStyleSheet, onUnreadable: (url: string) => void): string {
  if (sheet.disabled) return '';
  let rules: CSSRule[];
  try {
    rules = Array.from(sheet.cssRules);
  } catch {
    onUnreadable(sheet.href ?? '');
    return `@import url(${JSON.stringify(sheet.href)});`;
  }
  const textOf = (rule: CSSRule) => {
    const { styleSheet, media, layerName } = rule as Partial<CSSImportRule>;
    if (!styleSheet) return withWholeUrls(rule.cssText, sheet.href ?? document.baseURI);
    const inner = cssOf(styleSheet, onUnreadable);
    const layered = typeof layerName === 'string' ? `@layer ${layerName}{${inner}}` : inner;
    return media?.mediaText ? `@media ${media.mediaText}{${layered}}` : layered;
  };
  return isAsWritten(sheet, rules)
    ? withWholeUrls(sheet.ownerNode!.textContent, document.baseURI)
    : rules.map(textOf).join('\n');
}

/** A browser cannot spell a shorthand with var() once a longhand has overridden a part, so the source is better. */
function isAsWritten({ ownerNode }: CSSStyleSheet, rules: CSSRule[]): boolean {
  const source = ownerNode?.textContent ?? '';
  if (!source.includes('var(') || source.includes('@import')) return false;
  const parsed = new CSSStyleSheet();
  parsed.replaceSync(source);
  return (
    parsed.cssRules.length === rules.length && rules.every((rule, at) => rule.cssText === parsed.cssRules[at]!.cssText)
  );
}

export function withWholeUrls(css: string, base: string): string {
  return css.replace(URL_IN_CSS, (whole, ...quoted: (string | undefined)[]) => {
    const url = quoted[0] ?? quoted[1] ?? quoted[2] ?? '';
    return /^(data:|#|$)/.test(url) || !URL.canParse(url, base) ? whole : `url("${new URL(url, base).href}")`;
  });
}
