import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect } from 'chai';
import { CLI, eventually, makeProject, selenaut } from '../support/project.js';
import { shop, specOf } from './shop.js';

describe('selenaut mcp', () => {
  const noise = `console.log('noise'); process.getBuiltinModule('node:fs').writeSync(1, 'raw noise\\n');`;
  const project = shop({
    'extensions/a.js': `${noise} export default {};`,
    'specs/cart.spec.ts': specOf(`  async testFails() { ${noise} await this.open(CartPage); expect(1).to.equal(2); }`),
  });
  const client = new Client({ name: 'test', version: '1' });
  const errors = [];
  const call = async (name, input = {}) => {
    const { content, isError } = await client.callTool({ name, arguments: input });
    return `${isError ? 'error' : 'fine'}: ${content[0].text}`;
  };
  before(() => {
    client.onerror = (error) => errors.push(error.message);
    const env = { ...process.env, NODE_OPTIONS: '' };
    return client.connect(
      new StdioClientTransport({ command: process.execPath, args: [CLI, 'mcp'], cwd: project.cwd, env }),
    );
  });
  afterEach(() => expect(errors).to.eql([]));
  after(() => client.close());

  it('lists its tools in under 6,000 characters', async () => {
    const { tools } = await client.listTools();
    expect(tools.map(({ name }) => name).join(' ')).to.equal('start look find do failures verify pages stop');
    expect(JSON.stringify(tools).length + client.getInstructions().length).to.be.below(6000);
  });

  it('drives a browser, whatever the code prints', async () => {
    expect(await call('look')).to.match(/^error: Nothing is started/);
    expect(await call('start', { url: '/cart.html' })).to.match(/^fine: page is CartPage/);
    expect(await call('do', { code: `${noise} await page.add.click()` })).to.match(
      /^fine: Changed:\n {2}total: "1"\nPrinted:\n> noise/,
    );
    expect(await call('find', { text: 'pay' })).to.match(/^fine: page.pay: button "Pay", disabled/);
    expect(await call('look', { locator: 'total' })).to.match(/^fine: page.total: "1"/);
    expect(await call('do', { code: 'nothing' })).to.match(/^error: ReferenceError/);
    expect(await call('do', { line: '1' }).catch(String)).to.match(/code/);
    expect(await call('stop')).to.equal('fine: Stopped.');
  });

  it('verifies, lists failures, and writes page objects @extended', async () => {
    expect(await call('verify', { files: ['specs/cart.spec.ts'] })).to.match(/^error: Not verified.[^]*3 of 3 runs/);
    expect(await call('verify', { files: ['--help'] })).to.match(/^error: No spec file was found at --help/);
    await selenaut(project.cwd, ['run']);
    expect(await call('failures')).to.match(/^fine: 0 passed, 1 failed[^]*expected 1 to equal 2/);
    expect(await call('pages', { action: 'write', url: '/help.html', out: 'pages/help.page.ts' })).to.match(/^fine: /);
    expect(project.read('pages/help.page.ts')).to.include('class HelpPage');
    expect(await call('pages', { action: 'check' })).to.match(/^error: .selenaut\/pages has no stored/);
    expect(await call('pages', { action: 'check', apply: true })).to.match(/^error: --apply is not for pages check/);
  });

  it('ends its browser when its client has gone', async () => {
    expect(await call('start', { test: 'testFails' })).to.match(/^error: Cart.testFails failed/);
    await client.close();
    await eventually(async () => (await project.agent('look')).code === 2, 'the browser to end');
  });
});

describe('selenaut init --agents', () => {
  it('adds the skill to a project, prints the MCP entry, and overwrites nothing', async () => {
    const cwd = makeProject({ 'package.json': {}, 'specs/a.spec.ts': '' });
    const { code, output } = await selenaut(cwd, ['init', '--agents']);
    const created = [...output.matchAll(/^created (.*)/gm)].map(([, file]) => file);
    expect([code, ...created]).to.eql([0, '.claude/skills/selenaut/SKILL.md', '.agents/skills/selenaut/SKILL.md']);
    expect(JSON.parse(output.slice(output.indexOf('{'))).mcpServers.selenaut.args.slice(-2)).to.eql([
      'selenaut',
      'mcp',
    ]);
    const [own, other] = created.map((file) => path.join(cwd, file));
    expect(readFileSync(other, 'utf8')).to.match(/^---\nname: selenaut\ndescription: /);
    writeFileSync(own, 'mine');
    expect((await selenaut(cwd, ['init', '--agents'])).output).to.match(/^kept/);
    expect(readFileSync(own, 'utf8')).to.equal('mine');
  });
});
