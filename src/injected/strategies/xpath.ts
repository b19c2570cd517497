import { ELEMENT_NODE } from '../dom';
import { registerStrategy } from './registry';

const ORDERED_SNAPSHOT = 7;

registerStrategy('xpath', (value, root) => {
  // Inside a locator or component, "//a" means the links in it, not all on the page.
  const path = root === document ? value : value.replace(/^(\(*)\/\//, '$1.//');
  const result = document.evaluate(path, root, null, ORDERED_SNAPSHOT, null);
  const nodes = Array.from({ length: result.snapshotLength }, (_, index) => result.snapshotItem(index)!);
  if (nodes.some((node) => node.nodeType !== ELEMENT_NODE))
    throw new Error('it selects text or attributes, not elements');
  return nodes as Element[];
});
