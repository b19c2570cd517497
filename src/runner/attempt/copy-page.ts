// Takes a window's documents for a trace, with the files that they show.
import { isUtf8 } from 'node:buffer';
import type { Engine } from '../../browser/context/engine.js';
import { callEngine } from '../../browser/waiting/call-engine.js';
import type { Frame } from '../../channel/channel.js';
import type { Query } from '../../injected/protocol.js';
import type { ElementState, TakenDocument, TreeNode } from '../../injected/snapshot/format.js';
import { ignore } from '../../support/errors.js';
import { bundle } from '../../support/package.js';
import { within } from '../../support/time.js';

const MOST_FRAMES = 20;
const MOST_RESOURCES = 200;
const LARGEST_RESOURCE = 2 * 2 ** 20;
// A frame that is still loading answers nothing.
const FRAME_MS = 1000;

export interface DocumentCopy extends TakenDocument {
  /** By the number in each frame element's state. */
  frames: Map<number, DocumentCopy>;
  /** By URL: a data URL, or the text of a style sheet. */
  files: Map<string, string>;
  /** In it, or in one of its frames. */
  hasTarget: boolean;
}

/** `queries` lead through the frames to the target. Files that are `known` are not read again. */
export function copyPage(
  engine: Engine,
  top: Frame,
  queries: Query[],
  known: (url: string) => boolean = () => false,
): Promise<DocumentCopy | undefined> {
  let framesLeft = MOST_FRAMES;
  const copy = async (frame: Frame, [query = [], ...inner]: Query[]): Promise<DocumentCopy> => {
    const world = engine.worldFor(query);
    const call = `snapshot(${JSON.stringify(query)},(${bundle('snapshot')})(${!frame.resource}))`;
    const taken = JSON.parse(await callEngine(engine, frame, world, call)) as TakenDocument;
    const frames: DocumentCopy['frames'] = new Map();
    const states = statesIn(taken.root);
    for (const state of states) {
      const leadsOn = state.isTarget && inner.length > 0;
      if (leadsOn) delete state.isTarget;
      if (state.frame === undefined || (!leadsOn && framesLeft-- <= 0)) continue;
      const child = frame.child(`window.__selenaut.take(${state.frame})`, world);
      const copying = child.then((each) => copy(each, leadsOn ? inner : [])).catch(ignore);
      const copied = await within(FRAME_MS, copying, ignore);
      if (copied) frames.set(state.frame, copied);
    }
    const hasTarget = states.some(({ isTarget }) => isTarget) || [...frames.values()].some((each) => each.hasTarget);
    return { ...taken, frames, hasTarget, files: await filesOf(taken, frame, known) };
  };
  return copy(top, queries).catch(ignore);
}

function statesIn(node: TreeNode, states: ElementState[] = []): ElementState[] {
  if (typeof node === 'string') return states;
  if (node[3]) states.push(node[3]);
  for (const child of node[2]) statesIn(child, states);
  return states;
}

async function filesOf(
  { resources, drawn }: TakenDocument,
  frame: Frame,
  known: (url: string) => boolean,
): Promise<Map<string, string>> {
  const files = new Map(Object.entries(drawn).filter(([, data]) => data && data.length <= LARGEST_RESOURCE));
  const read = async (url: string) => {
    const data = await frame.resource?.(url);
    if (data?.length && data.length <= LARGEST_RESOURCE) files.set(url, asText(data));
  };
  const wanted = resources.filter((url) => !known(url) && !files.has(url));
  await Promise.all(wanted.slice(0, MOST_RESOURCES).map(read));
  return files;
}

/** Browsers tell the kind of an image or a font by its bytes, except for SVG. */
function asText(data: Buffer): string {
  const start = data.toString('latin1', 0, 1000);
  if (/^\W*<(\?xml|!|svg)/i.test(start)) return `data:image/svg+xml;base64,${data.toString('base64')}`;
  return isUtf8(data) && !start.includes('\0') ? data.toString() : `data:;base64,${data.toString('base64')}`;
}
