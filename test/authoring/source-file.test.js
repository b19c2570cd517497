import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { pathFor, valuesIn } from '../../src/authoring/page-index/paths.js';
import { FieldNames, findingCode } from '../../src/authoring/source/field-code.js';
import { SourceFile } from '../../src/authoring/source/source-file.js';
import { doubleQuote, quote } from '../../src/selenese/convert/code.js';
import { makeProject } from '../support/project.js';

/** Adds a field that needs an import, and gives the file's bytes. */
async function withField(name, content, files = {}) {
  const root = makeProject({ 'package.json': { type: 'module' }, [name]: content, ...files });
  const file = new SourceFile(path.join(root, name), root, []);
  file.addFields(file.classNamed('A'), [
    file.style.field('b', `this.component(${file.use('Form')}, ${file.style.quote('#b')})`),
  ]);
  await file.save();
  return readFileSync(file.file);
}

describe('Editing a source file', () => {
  const BEFORE = `import { Page } from 'selenaut'; // The base.

/** A screen. */
@decorated
export class A extends Page {
  static path = '/';
  readonly a = this.find('#a'); // Stays here.
  readonly ready = this.a;

  async go<T extends object>(value?: T): Promise<void> {}
}
`;
  const AFTER = BEFORE.replace('{ Page }', '{ Form, Page }').replace(
    'here.\n',
    "here.\n  readonly b = this.component(Form, '#b');\n",
  );

  it('keeps comments and layout, and adds before ready', async () => {
    expect(String(await withField('a.ts', BEFORE))).to.equal(AFTER);
  });

  it('keeps line ends, a byte-order mark and the encoding', async () => {
    for (const encoding of ['utf8', 'utf16le']) {
      const saved = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, encoding);
      expect(await withField('a.ts', saved(BEFORE))).to.eql(saved(AFTER));
    }
  });

  it('follows the indentation, the quotes and the lack of semicolons', async () => {
    const before = 'import { Page } from "selenaut"\nexport class A extends Page {\n\ta = this.find("#a")\n}\n';
    expect(String(await withField('a.js', before))).to.equal(
      'import { Form, Page } from "selenaut"\nexport class A extends Page {\n\ta = this.find("#a")\n\tb = this.component(Form, "#b")\n}\n',
    );
  });

  it('adds to CommonJS, to a class on one line, and to an import of types', async () => {
    expect(
      String(await withField('a.cjs', "const { Page } = require('selenaut');\nclass A extends Page { a = 1 }\n")),
    ).to.equal(
      "const { Form, Page } = require('selenaut');\nclass A extends Page { a = 1;\n  b = this.component(Form, '#b');\n }\n",
    );
    const typed = "import type { Form, Locator } from 'selenaut';\nclass A {\n}\n";
    expect(String(await withField('a.ts', typed))).to.contain("import { Form, type Locator } from 'selenaut';");
  });

  it('names the line of a file that does not parse', async () => {
    const error = await withField('a.ts', 'class A {\n  a = ;\n}').catch((thrown) => thrown);
    expect(error.message).to.equal('a.ts:2:7: This does not parse: Unexpected token');
  });

  it("keeps any page's text as text, and makes a usable name of it", () => {
    const property = fc.property(
      fc.string({ unit: 'binary' }),
      fc.constantFrom(quote, doubleQuote),
      (text, quoting) => {
        const name = new FieldNames().take(text);
        const code = findingCode([], [{ locator: text, text }], quoting, 'this');
        const page = { find: (locator) => ({ filter: (filter) => [locator, filter.text] }) };
        const construct = new Function('page', `return new (class { find = page.find; ${name} = ${code} })()`);
        expect(construct(page)[name]).to.eql([text, text]);
      },
    );
    fc.assert(property, { seed: 25, numRuns: 200 });
  });

  it('gives no field the name of a member', () => {
    const names = new FieldNames();
    expect(['find', 'Browser', 'root', 'then', 'ready', 'to string'].map((words) => names.take(words))).to.eql(
      ['find', 'browser', 'root', 'then', 'ready', 'toString'].map((name) => `${name}Field`),
    );
  });
});

describe("A page's path", () => {
  it('has parameters for ids and for data, named as the project names them', () => {
    const data = [['ada'], ['kettle']];
    expect(pathFor('/orders/17/lines/3', [], [])).to.equal('/orders/{orderId}/lines/{id}');
    expect(pathFor('/v2/users/ada', data, [])).to.equal('/v2/users/{user}');
    expect(pathFor('/ada/kettle/issues', data, ['/{org}/{repo}/wiki'])).to.equal('/{org}/{repo}/issues');
  });

  it('gives back the values of an address that it fits', () => {
    expect(valuesIn('/shops/{shop}', '/shops/S%C3%A3o')).to.eql({ shop: 'São' });
    expect(valuesIn('/shops/{shop}', '/shops/oslo?tab=2')).to.equal(undefined);
  });
});
