// Also bundled for pages, so it imports nothing.

/** `strategy=value`, or else XPath or CSS. */
export function splitLocator(text: string): { strategy: string; value: string } {
  const [, strategy, value = ''] = /^([a-z][\w-]*)\s*=(.*)$/is.exec(text) ?? [];
  if (strategy) return { strategy, value: value.trim() };
  return { strategy: /^(\.{0,2}\/|\()|^\.\.$/.test(text) ? 'xpath' : 'css', value: text };
}
