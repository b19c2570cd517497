/** A Selenium IDE locator in Selenaut's own words. Other strategies pass through. */
export function nativeLocator(locator: string): string {
  const [, kind, value = locator] = /^([A-Za-z][\w-]*)=(.*)$/s.exec(locator.trim()) ?? [];
  if (kind === 'linkText' || kind === 'link') return `link=${/^["'/]/.test(value) ? JSON.stringify(value) : value}`;
  if (kind === 'partialLinkText') return `link=/${value.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')}/`;
  return kind || /^[(/]/.test(locator.trim()) ? locator.trim() : `identifier=${locator}`;
}

/** The command-line runners count `index=` from 1. */
export function nativeOption(locator: string): string | { value: string } | { index: number } | { id: string } {
  const [, kind, value = locator] = /^(label|value|id|index)=(.*)$/s.exec(locator) ?? [];
  return kind === 'index'
    ? { index: Number(value) - 1 }
    : kind === 'value'
      ? { value }
      : kind === 'id'
        ? { id: value }
        : value;
}
