// What a failure's text tells, also on GitHub Actions, and which classes run first.
import path from 'node:path';
import { expect } from 'chai';
import { run, site } from './harness.js';

const COMMANDS = '\n::add-mask::a\n  ::stop-commands::b\nand ##[error]c';
const ITEMS = Array.from({ length: 42 }, (_, at) => `item${at + 1}`);
const shown = (text) => (text === 'item35' ? 'ODD' : text);

const FILES = {
  'public/index.html': `<!doctype html><button>Save</button><p role="status">Ready</p>
<ul>${ITEMS.map((text) => `<li>${shown(text)}`).join('')}</ul>
<table><tr><th>Name${ITEMS.map((text) => `<tr><td>${shown(text)}`).join('')}</table>
<pre>${COMMANDS}</pre><script>
document.querySelector('button').onclick = async () => {
  const { error } = await (await fetch('/save', { method: 'POST' })).json();
  const toast = document.body.appendChild(Object.assign(document.createElement('p'), { className: 'Toast-body', textContent: error }));
  setTimeout(() => toast.remove(), 700);
};</script>`,
  'specs/a.spec.js': `import { TestCase } from 'selenaut';
export class Passing extends TestCase { testIt() {} }`,
  'specs/b.spec.js': `import { expect, TestCase } from 'selenaut';
const ITEMS = ${JSON.stringify(ITEMS)};
export class Texts extends TestCase {
  static options = { isolation: 'class' };
  find = (locator) => this.browser.find(locator);
  async setUp() { await this.browser.open('/'); }
  async testList() { await expect(this.find('li')).to.have.text(ITEMS, { timeout: 0 }); }
  async testRows() { await expect(this.find('table')).to.have.rows(ITEMS.map((Name) => ({ Name })), { timeout: 0 }); }
  async testCommands() {
    const text = await this.find('pre').evaluate((element) => element.textContent);
    this.log.info(text);
    throw new Error('100%, it says:\\n' + text); // throws
  }
  async testSaves() {
    await this.browser.route('POST /save', { status: 507, json: { error: ['No', 'space'].join(' '), token: 'tok' + '-12345' } });
    await this.find('button').click();
    await expect(this.find('role=status')).to.have.text('Saved', { timeout: 2500 });
  }
}`,
};

describe("A failure's text", () => {
  let ended;
  before(async () => {
    const cwd = site(FILES);
    ended = await run(cwd, undefined, [], { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: path.dirname(cwd) });
  });

  it('has the answer to the request that failed, without its secrets, and the toast that has gone', () => {
    ended.failed('Texts testSaves', 'found  "Ready"\n  while it waited, the page showed "No space"\n');
    expect(ended.read('reports/Texts/testSaves/failure.txt'))
      .to.match(/request +POST \/save answered 507: \{"error":"No space","token":"\*\*\*"\}/)
      .and.not.contain('tok-12345');
  });

  it('says that a list is cut, and where it differs', () => {
    ended.failed('Texts testList', 'found  [… 12 before, "item13"', 'the first to differ is item 35, which is "ODD"');
    ended.failed('Texts testRows', 'found 42\n    … 22 before', 'ODD', 'the first to differ is row 35');
  });

  it("becomes an annotation on its line on GitHub Actions, where a page's text becomes no command", () => {
    const commands = ended.output.split('\n').filter((line) => /^\s*::|##\[/.test(line));
    const [file, line] = ended.at('specs/b.spec.js', 'throws').split(':');
    expect(commands.map((each) => each.split(' ')[0])).to.eql(['::error', '::error', '::error', '::error']);
    expect(commands[2]).to.contain(`file=${path.basename(ended.cwd)}/${file},line=${line},`);
    expect(commands[2]).to.contain('title=Texts › testCommands [chrome]::100%25, it says:%0A');
  });

  it('comes early the next time, since its class starts first @extended', async () => {
    const { output } = await run(ended.cwd, undefined, ['--grep', 'testIt|testList']);
    expect(output.match(/^ {2}[✓✗] \w+/gm)).to.eql(['  ✗ Texts', '  ✓ Passing']);
  });
});
