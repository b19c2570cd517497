import { labelsFor } from '../aria/native-name';
import { inDocumentOrder, selectDeep } from '../dom';
import { collapse, matcher, parseTextMatch, textOf } from '../text';
import { registerStrategy, sampled } from './registry';

const LABELLED = 'input, select, textarea, button, output, meter, progress, [aria-label], [aria-labelledby]';

registerStrategy(
  'label',
  (value, root) => {
    const matches = matcher(parseTextMatch(value));
    return inDocumentOrder(
      labelled(selectDeep(root, LABELLED)).flatMap(([label, element]) => (matches(label) ? [element] : [])),
    );
  },
  (root) => labelled(sampled(selectDeep(root, LABELLED))),
);

function labelled(controls: Element[]): [string, Element][] {
  return controls.flatMap((element) => labelTexts(element).map((text): [string, Element] => [text, element]));
}

export function labelTexts(element: Element): string[] {
  const scope = element.getRootNode() as Document;
  const referenced = (element.getAttribute('aria-labelledby') ?? '')
    .split(/\s+/)
    .flatMap((id) => scope.getElementById(id) ?? []);
  // A required-field mark is commonly hidden from the name, but a tester may well write what is on the screen.
  const ofLabels = labelsFor(element).flatMap((label) => [
    textOf(label, 'select, textarea, [aria-hidden=true]'),
    textOf(label, 'select, textarea'),
  ]);
  const texts = [
    ...ofLabels,
    referenced.map((each) => textOf(each)).join(' '),
    element.getAttribute('aria-label') ?? '',
  ];
  return [...new Set(texts.map(collapse))].filter((text) => text !== '');
}
