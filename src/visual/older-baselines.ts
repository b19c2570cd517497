// Selenaut 0.2 and earlier took some pictures differently, so a baseline of theirs may differ from an unchanged page.
import { evaluate } from '../browser/actions/evaluate.js';
import type { Target } from '../browser/context/target.js';
import { MASK_COLOUR } from './capture.js';
import { compare, haveOneSize } from './compare.js';
import type { Image } from './image.js';

const OLDER = 'if Selenaut 0.2 or earlier wrote the baseline, write it again:';

/** A line for the failure's message, for each reason that may apply. */
export async function whyOlderBaselinesDiffer(
  target: Target,
  wanted: Image,
  found: Image,
  threshold: number,
): Promise<string[]> {
  if (haveOneSize(wanted, found)) {
    const { changed, count } = compare(wanted, found, threshold, { ignoresEdges: true });
    if (count === 0) return [`${OLDER} only thin strokes differ, which those releases ignored`];
    const isMasked = (pixel: number) => MASK_COLOUR.compare(wanted.data, pixel * 4, pixel * 4 + 4) === 0;
    if (changed.every((isChanged, pixel) => !isChanged || isMasked(pixel)))
      return [`${OLDER} its mask also covered where the masked element is cut off or hidden`];
  }
  const { hasLazyImage, hasHoverRule } = (await evaluate({ ...target, query: [] }, lookAtPage, []).catch(
    () => ({}),
  )) as Partial<ReturnType<typeof lookAtPage>>;
  return [
    ...(hasLazyImage ? [`${OLDER} those releases did not load lazy images`] : []),
    ...(hasHoverRule ? [`${OLDER} their headless browsers had no mouse, and this page has styles for one`] : []),
  ];
}

/** Runs in the page. */
function lookAtPage() {
  const hasHoverRule = [...document.styleSheets].some((sheet) => {
    try {
      return [...sheet.cssRules].some(({ cssText }) => /@media[^{]*\((any-)?(hover|pointer)\b/.test(cssText));
    } catch {
      // It is of another origin.
      return false;
    }
  });
  return { hasHoverRule, hasLazyImage: document.querySelector('img[loading=lazy i]') !== null };
}
