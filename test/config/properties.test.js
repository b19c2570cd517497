import { expect } from 'chai';
import fc from 'fast-check';
import { parseJsonc } from '../../src/config/jsonc.js';
import { selector } from '../../src/config/selection.js';
import { parseTagExpression } from '../../src/config/tag-expression.js';
import { expandTemplate } from '../../src/config/template.js';
import { plain } from '../../src/config/tree.js';
import { SetupError } from '../../src/support/errors.js';
import { useProject } from './project.js';

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 300 });
const madeOf = (...units) => fc.string({ unit: fc.constantFrom(...units) });

function acceptsOrExplains(work, start) {
  try {
    work();
  } catch (error) {
    expect(error).to.be.instanceOf(SetupError).with.property('message').that.matches(start);
  }
}

describe('configuration parsers, on generated input', () => {
  const project = useProject();

  it('read JSON as JSON.parse does', () => {
    const json = fc.json({ stringUnit: 'binary', maxDepth: 5 }).filter((text) => !text.includes('__proto__'));
    holds(json, (text) => void expect(plain(parseJsonc(text, 'f'))).to.eql(JSON.parse(text)));
  });

  it('give a line for broken JSON', () => {
    holds(madeOf(...'{}[]",:/*\\\n1a'), (text) => acceptsOrExplains(() => parseJsonc(text, 'f'), /^f:\d+: /));
  });

  it('give a line for any value under any key', () => {
    const paths =
      'let webServer.env webServer specs extensions browser browsers.a browsers.chrome.proxy browsers.chrome.args browsers.chrome.viewport browsers.chrome.extend grid grids.a grids.a.headers tags variants variants.grid jobs jobs.a.run jobs.a.extend log version';
    const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), madeOf('${', 'A', ':-', '}'));
    holds(fc.constantFrom(...paths.split(' ')), value, (path, leaf) => {
      const config = path.split('.').reduceRight((inner, key) => ({ [key]: inner }), leaf);
      acceptsOrExplains(() => project.plan(config), /^config\/selenaut\.json:1: (?!Invalid )/);
    });
  });

  it('give back any text whose variables are escaped', () => {
    holds(madeOf('$', '{', '}', 'A', ':-'), (text) => {
      expect(
        expandTemplate(
          text.replaceAll('${', () => '$${'),
          'f',
          () => 'expanded',
        ),
      ).to.equal(text);
    });
  });

  it('evaluate tag expressions as the logic says', () => {
    const { expression } = fc.letrec((tie) => ({
      expression: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('a', 'b', 'c').map((tag) => ({ text: tag, value: (tags) => tags.has(tag) })),
        tie('expression').map((x) => ({ text: `not ${x.text}`, value: (tags) => !x.value(tags) })),
        fc.tuple(tie('expression'), tie('expression'), tie('expression')).map(([x, y, z]) => ({
          text: `(${x.text} || ${y.text} and ${z.text})`,
          value: (tags) => x.value(tags) || (y.value(tags) && z.value(tags)),
        })),
      ),
    }));
    holds(expression, fc.subarray(['a', 'b', 'c']), ({ text, value }, tags) => {
      expect(parseTagExpression(text)(new Set(tags))).to.equal(value(new Set(tags)));
    });
  });

  it('match wildcards as the equivalent regular expression does', () => {
    holds(madeOf(...'ab*?'), madeOf(...'ab'), (pattern, name) => {
      const expected = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`);
      const chosen = selector({ tags: [], include: [pattern], exclude: [] })({
        className: 'C',
        name,
        title: '',
        tags: [],
      });
      expect(chosen).to.equal(['C', name, `C.${name}`].some((text) => expected.test(text)));
    });
  });
});
