// Every planted value holds "Hush", and every file of the report is searched for it.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { addSecret, redact } from '../../src/log/secrets.js';
import { makeProject, selenaut } from '../support/project.js';
import { answering, servePages } from '../support/site.js';

const PAGE = `<meta name="csrf-token" content="HushMeta0001"><title>Account</title>
  <body data-api-key="HushData" hx-headers='{"x-csrf-token": "HushHeader"}'>
  <input type="hidden" name="_csrf" value="HushCsrf0002"><input type="hidden" name="state" value="Hush">
  <input type="password" value="HushPrefilled"><input type="password" id="typed"><a href="/next?page=2&token=HushLink">Next</a>
  <script>
    window.config = { csrfToken: 'HushScript', copy: 'HushCsrf0002', title: 'Kept' };
    location.hash = 'access_token=' + 'Hu' + 'shFragment';
    typed.oninput = () => fetch('/in?api_key=Hu' + 'shQuery', { method: 'POST' }).then(() => (document.title = 'Refused'));
  </script>`;

const SPEC = `import { expect, TestCase } from 'selenaut';
export class A extends TestCase {
  async testFails() {
    await this.browser.open('/?back=%2Fa%3Ftoken%3D' + process.env.LINK + '&token=' + process.env.LINK);
    await this.browser.find('#typed').fill(['Hu', 'sh/ä<9'].join(''));
    await expect(this.browser).to.have.title('Refused');
    console.log('printed', process.env.CI_API_TOKEN);
    throw new Error('No entry with ' + process.env.CI_API_TOKEN);
  }
}`;

describe('Planted secrets', () => {
  it('are in no file of the report, and not on the console', async () => {
    const echo = String.raw`{"input": "Hush\/\u00e4\u003C9", "html": "Hush&#x2F;&auml;&lt;9"}`;
    const site = await servePages({ '/': PAGE, '/in': answering(422, { 'content-type': 'application/json' }, echo) });
    const cwd = makeProject({ 'specs/a.spec.js': SPEC });
    const env = { LINK: 'HushReset', CI_API_TOKEN: 'HushFromCi' };
    const { output, out } = await selenaut(cwd, ['run', '--trace', 'on', '--base-url', site.url], env).finally(
      site.close,
    );
    expect(output).to.contain('No entry with ***').and.contain('printed ***').and.not.contain('Hush');
    const read = (file) => readFileSync(path.join(out, file), 'utf8');
    const files = readdirSync(out, { recursive: true }).filter((name) => /\.\w+$/.test(name));
    expect(
      files.flatMap(
        (file) =>
          read(file)
            .match(/.{0,40}Hush.{0,20}/g)
            ?.map((text) => `${file}: ${text}`) ?? [],
      ),
    ).to.eql([]);
    expect(read('A/testFails/failure-source.txt')).to.contain("title: 'Kept'").and.contain('?page=2&amp;token=***');
    expect(read('A/testFails/trace.html')).to.contain('&quot;html&quot;: &quot;***&quot;');
  });

  it('are found in any mix of escapes', () => {
    addSecret('Wal rus/é"😀\\9');
    const spellings = [
      String.raw`Wal rus\/\u00E9\"\ud83d\ude00\\9`,
      'Wal+rus%2f%C3%A9%22%F0%9F%98%80%5C9',
      'Wal&#32;rus&#x2f;&eacute;&quot;&#128512;\\9',
    ];
    expect(spellings.map((text) => redact(`<${text}>`))).to.eql(['<***>', '<***>', '<***>']);
  });
});
