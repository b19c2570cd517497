import { selectDeep } from '../dom';
import { matcher, parseTextMatch, textOf } from '../text';
import { registerStrategy, sampled } from './registry';

registerStrategy(
  'link',
  (value, root) => {
    const matches = matcher(parseTextMatch(value));
    return selectDeep(root, 'a').filter((link) => matches(textOf(link)));
  },
  (root) => sampled(selectDeep(root, 'a')).map((link) => [textOf(link), link]),
);
