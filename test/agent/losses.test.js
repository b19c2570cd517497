// Whatever a line or the browser does, the next command works, and nothing is left behind.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { startGrid } from '../support/grid.js';
import { eventually, ROOT, start } from '../support/project.js';
import { shop } from './shop.js';

describe('selenaut agent, when things go wrong', () => {
  let project;
  afterEach(async () => {
    await project.agent('stop');
    await eventually(() => project.processes().length === 0, 'its processes to end');
  });

  const kill = (pattern) => {
    const found = project.processes().filter(({ command }) => pattern.test(command));
    expect(found, String(pattern)).not.to.be.empty;
    for (const { pid } of found) process.kill(pid, 'SIGKILL');
  };
  const expectUsable = async (after) => {
    const { code, text } = await project.agent('do', 'page.total.text()');
    expect(text, after).to.match(/^'0'$/m);
    expect(code, after).to.equal(0);
    return text;
  };

  it('ends an endless line, and outlives its browser', async () => {
    project = shop({}, { testTimeout: 1500 });
    await project.agent('start', '/cart.html');
    for (const line of ['while (true);', 'await new Promise(() => {})', 'for (;;) await browser.title()']) {
      const { code, text } = await project.agent('do', line);
      expect([code, text.split('\n')[0]], line).to.eql([1, 'The line timed out after 1.5 s']);
      await expectUsable(line);
    }
    kill(/^\S*chrom(e|ium)\S* (?!.*--type=).*--user-data-dir/);
    expect(await expectUsable('a kill')).to.match(/^The browser has died. A new browser has begun as at the start/);
  });

  it('begins again after a line that blocks or ends the process, or freezes the page @extended', async () => {
    project = shop({}, { testTimeout: 1500 });
    await project.agent('start', '/cart.html');
    const losses = {
      'for (;;) await 0': 'kept the process busy for more than 1.5 s',
      'process.exit(3)': 'The process ended (exit code 3)',
      'browser.evaluate(() => { for (;;); })': 'The page has not answered for 5.0 s',
    };
    for (const [line, words] of Object.entries(losses)) {
      const { code, text } = await project.agent('do', line);
      expect(text).to.include(words).and.include('A new browser has begun');
      expect(code).to.equal(1);
      await expectUsable(line);
    }
  });

  it('stops while a line runs, and starts again after its own kill @extended', async () => {
    project = shop();
    await project.agent('start', '/cart.html');
    const endless = project.agent(
      'do',
      `process.getBuiltinModule('node:fs').writeFileSync('begun', ''); await new Promise(() => {})`,
    );
    await eventually(() => existsSync(path.join(project.cwd, 'begun')), 'the line');
    expect(await project.agent('stop')).to.include({ code: 0 });
    expect(await endless).to.include({ code: 2 });

    await project.agent('start', '/cart.html');
    kill(/agent-host/);
    expect(await project.agent('look')).to.include({ code: 2 });
    await project.agent('start', '/cart.html');
    await expectUsable('a kill');
  });

  for (const flags of [
    ['--browser', 'firefox'],
    ['--channel', 'webdriver'],
  ])
    it(`works with ${flags.join(' ')} @extended`, async () => {
      project = shop();
      const { text } = await project.agent('start', '/cart.html', ...flags);
      expect(text).to.include('card: textbox "Card number" = "4242"').and.include('Expiry');
      expect((await project.agent('do', 'page.add.click()')).text).to.equal('Changed:\n  total: "1"');
      kill(/^\S*(firefox|chrom(e|ium)(?!driver))\S* (?!.*(--type=|-contentproc)).*(--user-data-dir|-profile)/);
      await expectUsable('a kill');
    });

  it("frees its Grid's slot when it has been idle @extended", async () => {
    const grid = await startGrid({ nodes: 1, slots: 1 });
    try {
      project = shop({}, { grids: { lab: { url: grid.url } } });
      const script = `const { start } = await import(${JSON.stringify(`${ROOT}/dist/agent/client.js`)});
console.log((await start({ url: '/cart.html', flags: { grid: 'lab' }, idleMs: 4000 })).text);`;
      const starting = start(project.cwd, process.execPath, ['--input-type=module', '-e', script]);
      expect((await starting.done).output).to.match(/^page is CartPage/);
      expect(await grid.sessions()).to.have.length(1);
      await eventually(() => starting.survivors().length === 0, 'its processes to end');
      expect(await grid.sessions()).to.eql([]);
      expect(await project.agent('look')).to.include({ code: 2 });
    } finally {
      await grid.stop();
    }
  });
});
