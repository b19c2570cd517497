// Builds a stored view in a blank page, for `selenaut pages`. It is bundled into a function of the snapshots.
import type { Snapshots } from '../../injected/snapshot/format.js';
import { make } from './dom.js';
import { rebuild } from './rebuild.js';

declare const snapshots: Snapshots;

// A document is listed after those of its frames.
const top = snapshots.documents.length - 1;
const { width, height } = snapshots.documents[top]!;
const frame = make('iframe', { width: `${width}`, height: `${height}` });
frame.style.cssText = 'border: 0; display: block';
document.body.style.margin = '0';
document.body.replaceChildren(frame);
rebuild(frame, top, snapshots);
