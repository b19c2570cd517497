import { AXES } from './schema/file.js';
import { type Tree, field, fieldsOf, merge, withFields, without } from './tree.js';

/** Lays settings over others: a job over its parent or the top level, or the flags over a job. */
export function overlay(base: Tree, over: Tree): Tree {
  // A value set above an axis would otherwise lose to it, though it comes later.
  const pinned = [...AXES.filter((axis) => field(over, axis)), ...fieldsOf(field(over, 'let')).keys()];
  const variants = field(base, 'variants');
  // The two kinds of web server have no key in common, so one replaces the other.
  const sets = (layer: Tree, key: string): boolean => fieldsOf(field(layer, 'webServer')).has(key);
  const otherKind = (sets(base, 'static') && sets(over, 'command')) || (sets(base, 'command') && sets(over, 'static'));
  const kept = withFields(base, {
    variants: variants && without(variants, ...pinned),
    webServer: otherKind ? undefined : field(base, 'webServer'),
  });
  return merge(kept, over);
}
