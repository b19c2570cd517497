import type { ExtensionFor } from '../extensions/types.js';
import type { Browser } from './browser.js';

export type Extension = ExtensionFor<Browser>;

/** What `browser.commands` holds. An extension adds its own by declaration merging. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Commands {}

/** Gives an extension its types. Make the result the module's default export. */
export function defineExtension(extension: Extension): Extension {
  return extension;
}
