/** What the store of page objects calls a test. */
export function storeKey({
  file,
  className,
  name,
  browser,
}: Record<'file' | 'className' | 'name' | 'browser', string>): string {
  return `${file}:${className}.${name} [${browser}]`;
}
