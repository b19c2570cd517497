import { SetupError } from '../support/errors.js';

export type TagTest = (tags: ReadonlySet<string>) => boolean;

const DEEPEST = 100;
const WORDS = new Map([
  ['and', '&&'],
  ['or', '||'],
  ['not', '!'],
]);

export function bareTag(tag: string): string {
  return tag.replace(/^@/, '');
}

/** Compiles `smoke and not (@slow || flaky)`. `not` binds tightest, then `and`, then `or`. */
export function parseTagExpression(expression: string): TagTest {
  const tokens = expression.match(/&&|\|\||[()!&|,]|[^\s()!&|,]+/g) ?? [];
  let next = 0;

  const symbol = (): string => WORDS.get(tokens[next]?.toLowerCase() ?? '') ?? tokens[next] ?? '';
  const take = (wanted: string): boolean => symbol() === wanted && ++next > 0;

  function fail(cause: string): never {
    throw new SetupError(`Bad tag expression ${JSON.stringify(expression)}: ${cause}.`);
  }

  function expected(wanted: string): never {
    return fail(`expected ${wanted} ${next < tokens.length ? `before "${tokens[next]}"` : 'at the end'}`);
  }

  function either(depth: number): TagTest {
    const parts = [both(depth)];
    while (take('||')) parts.push(both(depth));
    return (tags) => parts.some((part) => part(tags));
  }

  function both(depth: number): TagTest {
    const parts = [single(depth)];
    while (take('&&')) parts.push(single(depth));
    return (tags) => parts.every((part) => part(tags));
  }

  function single(depth: number): TagTest {
    if (depth > DEEPEST) fail(`it nests more than ${DEEPEST} levels`);
    if (take('!')) {
      const negated = single(depth + 1);
      return (tags) => !negated(tags);
    }
    if (take('(')) {
      const group = either(depth + 1);
      return take(')') ? group : expected('")"');
    }
    const tag = bareTag(symbol());
    if (!/^[^()&|,]/.test(tag)) expected('a tag');
    next++;
    return (tags) => tags.has(tag);
  }

  const test = either(0);
  return next < tokens.length ? expected('"and" or "or"') : test;
}
