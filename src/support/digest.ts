import { createHash } from 'node:crypto';

/** A short, stable stand-in for data. */
export function digest(data: string | Uint8Array, length = 16): string {
  return createHash('sha256').update(data).digest('hex').slice(0, length);
}
