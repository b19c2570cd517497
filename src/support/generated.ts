// The one rule for what a program has made up, and may spell differently at the next build or load.
// Also bundled for pages, so it imports nothing.

const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\\.?';

/** Dates, times and identifiers. Stored passes hold hashes of text without these, so a change needs a new format. */
export const VARYING_TEXT = new RegExp(
  [
    /\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b/.source,
    /\b\d{4}-\d\d-\d\d(?:[T ][\d:.]+Z?)?|\b\d{1,2}[/.]\d{1,2}[/.]\d{2,4}\b/.source,
    `\\b(?:\\d{1,2} ${MONTH}|${MONTH} \\d{1,2},?) \\d{4}\\b`,
    /\b\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?:\s?[ap]m\b)?/.source,
    /\b(?:\d+|an?) (?:second|minute|hour|day)s? ago\b|\b\d+(?:\.\d+)? ?ms\b/.source,
    // Long numbers that are no amounts, and words in which letters and digits alternate.
    /(?<![\d$€£¥.,])\d{4,}(?![.,]?\d)/.source,
    /(?<![a-z\d])(?=[a-z\d]{6})(?:(?=[a-f]*\d)[\da-f]{8,}|[a-z]*\d+[a-z]+\d[a-z\d]*)(?![a-z\d])/.source,
  ]
    .map((source) => `(?:${source})`)
    .join('|'),
  'gi',
);

const BY_FRAMEWORK = /[:«]r\w+[:»]|_r_\w+_|[\da-f]{8}-[\da-f]{4}-|(radio-?group|-id|\bv)(-\d+)+$/i;
const COUNTED = /\d{3}|(^|[-_])(input|select|field|control|checkbox|radio|id|v)[-_]?\d|(\d[a-z]+){2}/i;
const NUMBERED = /(^|[-_:.[\s])\d+($|[-_:.\]\s])|\d\d$|\d__|^[:«]r/;
const BY_STYLE_TOOL = /^(css|sc|jsx|jss|svelte|emotion|makeStyles|astro)[-\d]|^_[a-z\d]*\d/;

/** Certainly so, as `:r5:` is. This much is asked of a form field's name, which a server relies on. */
export function isMadeUp(name: string): boolean {
  return BY_FRAMEWORK.test(name);
}

/** Most likely so, as `input-17` is. This much is asked of an id that gives a form's field its key. */
export function isGenerated(name: string): boolean {
  return isMadeUp(name) || COUNTED.test(name);
}

/** Whether a locator may rely on this id, class or attribute value. A mere counter, as in `row-3`, is enough to doubt it. */
export function isStable(name: string | null | undefined): name is string {
  if (!name || isGenerated(name) || NUMBERED.test(name) || BY_STYLE_TOOL.test(name)) return false;
  return name.search(VARYING_TEXT) < 0 && !name.split(/[^a-z\d]+/i).some(isHash);
}

/** `x7f2k`, `a1B2c` or `kQzXbP`, but not `oauth2`, `i18n` or `saveAsPdf`. */
function isHash(word: string): boolean {
  if (word.length < 4 || /^(i18n|l10n|a11y)$/.test(word)) return false;
  const parts = word.match(/[A-Z]{2,}(?![a-z])|[A-Z]?[a-z]+|[A-Z]|\d+/g) ?? [];
  const isShort = word.length / parts.length < 2.1;
  return isShort && (parts.length > 2 || /^\d/.test(word));
}
