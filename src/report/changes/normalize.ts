// Takes out what differs from run to run by itself.

const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\\.?';
const VARYING = new RegExp(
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

export function normalizeText(text: string): string {
  return text
    .slice(0, 2000)
    .replace(/(?<=\/\/[\w.-]+):\d+/g, '')
    .replace(VARYING, '…');
}

/** `/orders/17` is `/orders/:id`, and `/app-B3kx9Qf2.js` is `/app-:id.js`. */
export function normalizePath(path: string): string {
  return path
    .slice(0, 500)
    .replace(/(?<=[.-])(?=[\w-]{0,7}[A-Z\d])[\w-]{8}(?=\.(js|css)$)/, ':id')
    .replace(/(?<=\/)(\d+|(?=[^/]*\d)[\w-]{16,})(?=\/|$)/g, ':id')
    .replace(/\/[^/]*/g, (part) => part.replace(VARYING, ':id'));
}

/** Frameworks make up ids such as `:r5:` and `mui-12`. */
export function isStableId(id: string | undefined): id is string {
  return id !== undefined && !/^[:_«]r|[-_:]\d+$|\d{3}/.test(id) && normalizeText(id) === id;
}

/** `GET /api/orders/:id` */
export function requestName({ method, path }: { method: string; path: string }): string {
  return `${method} ${normalizePath(path)}`;
}
