import { existsSync } from 'node:fs';
import path from 'node:path';
import { decodeLeniently } from '../../browser/network/urls.js';
import { relativePath } from '../../support/stack.js';
import { LIMITS } from '../model.js';

/**
 * Links are written with raw spaces, "&" and accents as often as with escapes, and macOS spells accents its own way.
 * `trail` are the files that lead here.
 */
export function resolveLink(href: string, from: string, trail: string[], root: string): string {
  const written = href.replaceAll('\\', '/');
  const spellings = [written, written.replace(/[?#].*/, '')]
    .flatMap((each) => [each, decodeLeniently(each)])
    .flatMap((each) => [each, each.normalize('NFC'), each.normalize('NFD')]);
  const file = spellings.map((each) => path.resolve(path.dirname(from), each)).find((each) => existsSync(each));
  if (!file) throw new Error(`the file ${href} does not exist.`);
  if (trail.includes(file)) {
    const circle = [...trail.slice(trail.indexOf(file)), file].map((each) => relativePath(root, each));
    throw new Error(`the files include each other: ${circle.join(' → ')}.`);
  }
  if (trail.length > LIMITS.includeDepth) throw new Error(`files are nested more than ${LIMITS.includeDepth} deep.`);
  return file;
}
