import { type Root, selectDeep } from '../dom';
import { TEST_ID } from '../test-id';
import { matcher, parseTextMatch } from '../text';
import { registerStrategy, sampled } from './registry';

function byAttribute(attribute: string) {
  return (value: string, root: Root) => selectDeep(root, `[${attribute}="${CSS.escape(value)}"]`);
}

function valuesOf(...attributes: string[]) {
  return (root: Root) =>
    attributes.flatMap((attribute) =>
      sampled(selectDeep(root, `[${attribute}]`)).map((element): [string, Element] => [
        element.getAttribute(attribute)!,
        element,
      ]),
    );
}

registerStrategy('id', byAttribute('id'), valuesOf('id'));
registerStrategy('name', byAttribute('name'), valuesOf('name'));
registerStrategy('testid', byAttribute(TEST_ID), valuesOf(TEST_ID));

registerStrategy(
  'identifier',
  (value, root) => {
    const byId = byAttribute('id')(value, root);
    return byId.length > 0 ? byId : byAttribute('name')(value, root);
  },
  valuesOf('id', 'name'),
);

const BY_TEXT = { placeholder: 'input[placeholder], textarea[placeholder]', alt: '[alt]', title: '[title]' };

for (const [attribute, selector] of Object.entries(BY_TEXT)) {
  const find = (value: string, root: Root) => {
    const matches = matcher(parseTextMatch(value));
    return selectDeep(root, selector).filter((element) => matches(element.getAttribute(attribute)!));
  };
  registerStrategy(attribute, find, valuesOf(attribute));
}
