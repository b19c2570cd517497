// A worker's line to `selenaut ui`. The worker connects it, and the live view and the debugger's prompt use it.
import { ignore } from '../../support/errors.js';

/** About the test that the worker is running. */
export type ToUi =
  /** In Base64. */
  | { type: 'picture'; png: string }
  | { type: 'said'; text: string }
  /** The test has stopped, and waits for a line. */
  | { type: 'prompt' }
  | { type: 'resumed' };

export const uiLink: { send(event: ToUi): void; onLine(line: string): void } = { send: ignore, onLine: ignore };
