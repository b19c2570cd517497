// Real input goes into the recorder's browser, and then what it wrote is run.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { extendedIf } from '../support/extended.js';
import { eventually, makeProject, selenaut, startSelenaut } from '../support/project.js';
import { servePages } from '../support/site.js';
import { typeErrors } from '../support/type-errors.js';
import { recordWith } from './person.js';

const tell = (what) => `fetch('/did?' + ${what}, { keepalive: true })`;

function pages(state) {
  return {
    '/sign-in': `<title>Sign in</title><form action="/shop/12" onsubmit="${tell("user.value + ':' + pw.value + ':' + size.value + ':' + keep.checked")}">
<label>User <input id="user"></label><label>Password <input id="pw" type="password"></label>
<label>Size <select id="size"><option>S<option>L</select></label><label><input type="checkbox" id="keep"> Keep me</label><button>Sign in</button></form>`,
    '/shop/12': (request, response) =>
      response.writeHead(200, { 'content-type': 'text/html', 'content-security-policy': "style-src 'none'" })
        .end(`<!doctype html><title>Shop</title><p data-testid="greeting">${state.greeting}</p>
<ul>${['Kettle', 'Mug'].map((name) => `<li><h2>${name}</h2><button onclick="${tell(`'${name}'`)}">Add</button>`).join('')}</ul>
<div data-widget="fan" onclick="confirm('Sure?') && ${tell("'fan'")}">Spin</div><b>Spin</b>
<iframe title="Payment" src="${state.url.replace('127.0.0.1', 'localhost')}/pay"></iframe><a href="/help" target="_blank">Help</a>`),
    '/pay': `<input placeholder="Card" onkeydown="event.key === 'Enter' && ${tell('this.value')}">`,
    '/help': `<button ondblclick="${tell("'helped'")}">It's "fine"</button>`,
    '/did': '',
  };
}

const EXTENSION = `export default { locators: { widget: (value, root) => root.querySelectorAll('[data-widget="' + CSS.escape(value) + '"]') } };`;

const ACTS = `
  await browser.find('#user').click();
  await browser.type('adx');
  await browser.press('Backspace');
  await browser.type('a');
  await browser.find('#pw').type('hunter2');
  await browser.find('#size').press('ArrowDown');
  await browser.find('text=Keep me').click();
  await browser.find('#pw').press('Enter');
  await browser.find('text=Assert text').click();
  await browser.find('testid=greeting').click();
  await browser.find('li button').last().click();
  await browser.find('div[data-widget]').click();
  await browser.frame('iframe').find('input').click();
  await browser.frame('iframe').find('input').type('4242\\n');
  const help = await browser.popup(() => browser.find('a').click());
  await help.find('body > button').doubleClick();
`;

describe('selenaut record', () => {
  const state = {};
  let server;
  beforeEach(async () => {
    server = await servePages(pages(state));
    Object.assign(state, { url: server.url, greeting: 'Hello' });
  });
  afterEach(() => server.close());
  const deeds = () => server.requests.splice(0).flatMap((line) => /did\?(.*)/.exec(line)?.[1] ?? []);
  const DONE = ['ada:hunter2:L:true', 'Mug', 'fan', '4242', 'helped'];

  async function recordAndRun(out, browser) {
    const cwd = makeProject({
      'extensions/widget.js': EXTENSION,
      'package.json': { type: 'module' },
    });
    const recorded = await recordWith(cwd, ACTS, { url: `${server.url}/sign-in`, out, browser });
    expect(recorded).to.contain('set PASSWORD in the environment');
    const text = readFileSync(path.join(cwd, out), 'utf8');
    expect(text).not.to.contain('hunter2');
    expect(deeds()).to.have.members(DONE);
    const run = (env) => selenaut(cwd, ['run', out, '--timeout', '2000'], env);
    const { code, output } = await run({ PASSWORD: 'hunter2' });
    expect(code, `${text}\n${output}`).to.equal(0);
    expect(deeds()).to.have.members(DONE);
    return { cwd, text, run };
  }

  it('writes a spec with page objects, which type-checks, does the same, and can fail', async () => {
    const { cwd, text, run } = await recordAndRun('specs/buy.spec.ts', 'chrome');
    const lines = [
      `readonly user = this.find('role=textbox[name="User"]');`,
      `this.find('role=listitem').filter({ text: 'Mug' }).find('role=button[name="Add"]')`,
      `this.find('widget=fan')`,
      `/shop/{id}';`,
      `await signInPage.user.fill('ada');\n    await signInPage.password.fill(secret('PASSWORD'));`,
      `await expect(shopPage.greeting).to.have.text('Hello');`,
    ];
    for (const line of lines) expect(text).to.contain(line);
    expect(typeErrors(cwd, ['specs/buy.spec.ts'])).to.equal('');
    expect((await run({ PASSWORD: '' })).output).to.contain('Set PASSWORD in the environment or in .env.');
    state.greeting = 'Go away';
    expect((await run({ PASSWORD: 'hunter2' })).code).to.equal(1);
  });

  it('writes a .side project, which does the same @extended', async () => {
    const { text } = await recordAndRun('buy.side', 'chrome');
    expect(JSON.parse(text).tests[0].commands.find(({ target }) => target === 'id=pw').value).to.equal(
      '${env.PASSWORD}',
    );
  });

  it(`records in Firefox, as JavaScript${extendedIf(true)}`, () => recordAndRun('specs/buy.spec.js', 'firefox'));

  it('keeps what it has at Ctrl-C, and overwrites no file', async () => {
    const cwd = makeProject();
    const args = ['record', `${server.url}/sign-in`, '--out', 'a.spec.ts', '--headless'];
    const running = startSelenaut(cwd, args);
    await eventually(() => running.output().includes('Recording.'), 'the recorder');
    running.child.kill('SIGINT');
    expect((await running.done).code).to.equal(0);
    expect(readFileSync(path.join(cwd, 'a.spec.ts'), 'utf8')).to.contain(
      `await this.browser.open('${server.url}/sign-in');`,
    );
    expect(running.survivors()).to.eql([]);
    expect(await selenaut(cwd, args)).to.include({
      code: 2,
      output: 'a.spec.ts exists. Pass --force to overwrite it.\n',
    });
  });
});
