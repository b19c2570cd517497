import { evaluate } from '../browser/actions/evaluate.js';
import type { Target } from '../browser/context/target.js';

interface Stilled extends Window {
  __selenautUndo?: (() => void)[];
}

/**
 * Ends animations that would end, holds endless ones at their start, hides the caret, and loads the lazy images
 * that the picture will show. Repeatable.
 */
export async function holdStill(target: Target, { reachesPastWindow = false } = {}): Promise<void> {
  for (const document of documentsAround(target)) await evaluate(document, stillDocument, [reachesPastWindow]);
}

export async function letGo(target: Target): Promise<void> {
  const undo = () => (window as Stilled).__selenautUndo?.splice(0).forEach((each) => each());
  for (const document of documentsAround(target)) await evaluate(document, undo, []);
}

function documentsAround(target: Target): Target[] {
  const own = { ...target, query: [] };
  return target.frames.length > 0 ? [{ ...own, frames: [] }, own] : [own];
}

/** Runs in the page. It adds no style sheet, which a strict CSP would refuse. */
async function stillDocument(reachesPastWindow: boolean): Promise<void> {
  const undo = ((window as Stilled).__selenautUndo ??= []);
  const roots: (Document | ShadowRoot)[] = [document];
  const loading: Promise<unknown>[] = [document.fonts.ready];
  for (const root of roots) {
    for (const element of root.querySelectorAll('*')) {
      const inner = element.shadowRoot ?? (element as HTMLIFrameElement).contentDocument;
      if (inner) roots.push(inner);
      const image = element.localName === 'img' && (element as HTMLImageElement);
      if (!image || image.complete) continue;
      if (image.loading === 'lazy') {
        const { top, bottom } = image.getBoundingClientRect();
        const isInPicture =
          image.getClientRects().length > 0 && (reachesPastWindow || (top < innerHeight && bottom >= 0));
        if (!isInPicture) continue;
        image.loading = 'eager';
        undo.push(() => (image.loading = 'lazy'));
      }
      loading.push(image.decode());
    }
    for (const animation of root.getAnimations()) {
      if (animation.playState !== 'running' || animation.timeline?.constructor.name !== 'DocumentTimeline') continue;
      if (animation.playbackRate && Number.isFinite(animation.effect?.getComputedTiming().endTime)) {
        animation.finish();
      } else {
        animation.pause();
        animation.currentTime = 0;
        undo.push(() => animation.playState === 'paused' && animation.play());
      }
    }
    const style = (root.activeElement as HTMLElement | null)?.style;
    const caret = style?.caretColor;
    if (!style || caret === 'transparent' || !root.activeElement!.matches('input, textarea, [contenteditable]'))
      continue;
    style.setProperty('caret-color', 'transparent', 'important');
    undo.push(() => style.setProperty('caret-color', caret!));
  }
  await Promise.race([Promise.allSettled(loading), new Promise((resolve) => window.setTimeout(resolve, 2000))]);
}
