import { expect, Form, test, TestCase } from 'selenaut';

const CODE = 'function f(a) {\n  if (a) {\n\treturn ["(", \'x\'];\n  }\n}\n';
// More lines than an editor draws at once.
const LONG = Array.from({ length: 400 }, (_, at) => `  line(${at});`).join('\n');

export class Editors extends TestCase {
  @test({ each: ['monaco', 'codemirror5', 'codemirror6', 'ace'] })
  async takesAndGivesText(name) {
    const { browser } = this;
    const holds = async (text) => {
      await expect(root).to.have.value(text);
      expect(await browser.evaluate('model()')).to.equal(text);
    };
    await browser.open(`/${name}.html`);
    const [root, textbox] = [browser.find('#root'), browser.find('#root').find('role=textbox')];
    await holds('old\nlines');
    await root.fill(LONG);
    await holds(LONG);
    await textbox.fill(CODE);
    await holds(CODE);
    await root.clear();
    await holds('');
    await textbox.type('ab');
    await root.press('Backspace');
    await textbox.paste('(c');
    await holds('a(c');

    const form = new Form(browser.find('form'));
    await form.fill({ Title: 'Sum', Code: CODE });
    expect(await form.read()).to.eql({ Title: 'Sum', Code: CODE });
    await holds(CODE);
  }
}
