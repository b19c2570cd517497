import type { ExtensionFor } from '../extensions/types.js';
import type { Browser } from './browser.js';

export type Extension = ExtensionFor<Browser>;

/** Gives an extension its types. Make the result the module's default export. */
export function defineExtension(extension: Extension): Extension {
  return extension;
}
