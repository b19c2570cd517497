import type { ExtensionFor } from '../extensions/types.js';
import type { Browser } from './browser.js';

export type Extension<Data = unknown> = ExtensionFor<Browser, Data>;

/** Gives an extension its types. Make the result the module's default export. */
export function defineExtension<Data = unknown>(extension: Extension<Data>): Extension<Data> {
  return extension;
}
