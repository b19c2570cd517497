// Takes out what differs from run to run by itself.
import { VARYING_TEXT } from '../../support/generated.js';

export function normalizeText(text: string): string {
  return text
    .slice(0, 2000)
    .replace(/(?<=\/\/[\w.-]+):\d+/g, '')
    .replace(VARYING_TEXT, '…');
}

/** `/orders/17` is `/orders/:id`, and `/app-B3kx9Qf2.js` is `/app-:id.js`. */
export function normalizePath(path: string): string {
  return path
    .slice(0, 500)
    .replace(/(?<=[.-])(?=[\w-]{0,7}[A-Z\d])[\w-]{8}(?=\.(js|css)$)/, ':id')
    .replace(/(?<=\/)(\d+|(?=[^/]*\d)[\w-]{16,})(?=\/|$)/g, ':id')
    .replace(/\/[^/]*/g, (part) => part.replace(VARYING_TEXT, ':id'));
}

/** `GET /api/orders/:id` */
export function requestName({ method, path }: { method: string; path: string }): string {
  return `${method} ${normalizePath(path)}`;
}

export function isSameText(a = '', b = ''): boolean {
  return normalizeText(a) === normalizeText(b);
}
