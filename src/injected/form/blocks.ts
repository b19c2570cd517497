// Text in the pieces that it is laid out in. Unlike `textOf`, it keeps what is clipped, as a label may be.
import { ELEMENT_NODE, shownChildren, TEXT_NODE } from '../dom';
import { collapse, NEVER_SHOWN } from '../text';

export interface Block {
  element: Element;
  text: string;
}

type Skip = (element: Element) => boolean;

export function blocksIn(root: Element, skip: Skip = isDecoration): Block[] {
  return runsIn(root, skip)
    .map(({ element, text }) => ({ element, text: collapse(text) }))
    .filter(({ text }) => text !== '');
}

export function wordsIn(root: Element, skip: Skip = isDecoration): string {
  const texts = runsIn(root, skip).map(({ text }) => text);
  return collapse(texts.join(''));
}

export function isDecoration(element: Element): boolean {
  return element.matches('[aria-hidden=true]');
}

function runsIn(root: Element, skip: Skip): Block[] {
  const runs: Block[] = [];
  const rootVisibility = getComputedStyle(root).visibility;
  const add = (element: Element, text: string) => {
    if (runs.at(-1)?.element === element) runs.at(-1)!.text += text;
    else runs.push({ element, text });
  };
  const visit = (parent: Element, block: Element, isShown: boolean) => {
    for (const node of shownChildren(parent)) {
      if (node.nodeType === TEXT_NODE && isShown) add(block, node.nodeValue!);
      if (node.nodeType !== ELEMENT_NODE) continue;
      const child = node as Element;
      const { display, visibility } = getComputedStyle(child);
      if (display === 'none' || NEVER_SHOWN.includes(child.localName) || skip(child)) continue;
      const gap = child.localName !== 'br' && /^(inline|contents)/.test(display) ? '' : ' ';
      add(block, gap);
      const isInline = display === 'inline' || display === 'contents';
      visit(child, isInline ? block : child, visibility === 'visible' || visibility === rootVisibility);
      add(block, gap);
    }
  };
  visit(root, root, true);
  return runs;
}
