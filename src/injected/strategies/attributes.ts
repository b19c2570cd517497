import { type Root, selectDeep } from '../dom';
import { matcher, parseTextMatch } from '../text';
import { registerStrategy } from './registry';

function byAttribute(attribute: string) {
  return (value: string, root: Root) => selectDeep(root, `[${attribute}="${CSS.escape(value)}"]`);
}

function valuesOf(...attributes: string[]) {
  return (root: Root) =>
    attributes.flatMap((attribute) =>
      selectDeep(root, `[${attribute}]`).map((element): [string, Element] => [
        element.getAttribute(attribute)!,
        element,
      ]),
    );
}

registerStrategy('id', byAttribute('id'), valuesOf('id'));
registerStrategy('name', byAttribute('name'), valuesOf('name'));
registerStrategy('testid', byAttribute('data-testid'), valuesOf('data-testid'));

registerStrategy(
  'identifier',
  (value, root) => {
    const byId = byAttribute('id')(value, root);
    return byId.length > 0 ? byId : byAttribute('name')(value, root);
  },
  valuesOf('id', 'name'),
);

registerStrategy(
  'placeholder',
  (value, root) => {
    const matches = matcher(parseTextMatch(value));
    return selectDeep(root, 'input[placeholder], textarea[placeholder]').filter((element) =>
      matches(element.getAttribute('placeholder')!),
    );
  },
  valuesOf('placeholder'),
);
