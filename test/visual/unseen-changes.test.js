// Each page has a change that a person would see when its address has a query.
import { expect } from 'chai';
import { run, site } from '../runner/harness.js';

const image = (fill) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="90" height="90"><rect width="90" height="90" fill="${fill}"/></svg>`;
const FEED =
  '<div style="height:150px;overflow:auto;width:500px"><div id="feed" style="height:2000px">News</div></div>';
const TOTAL = (style = '') =>
  `<p id="total" style="${style}"></p><script>total.textContent = location.search ? 'NaN' : '40.00'</script>`;
const PAGES = {
  underMask: [FEED + TOTAL(), { mask: ['#feed'] }],
  overMask: [FEED + TOTAL('position:fixed;top:30px;left:30px;padding:20px;background:#fdd'), { mask: ['#feed'] }],
  lazyImage: [
    `<div style="height:6000px"></div><script>document.write('<img loading="lazy" width="90" height="90" src="' + (location.search ? 'red' : 'green') + '.svg">')</script>`,
    { fullPage: true },
  ],
  comma: [
    `<p id="price" style="font:16px sans-serif"></p><script>price.textContent = location.search ? '1.038,00' : '1,038.00'</script>`,
  ],
};

const SPEC = `import { expect, test, TestCase } from 'selenaut';
export class Pictures extends TestCase {
  ${Object.entries(PAGES)
    .map(
      ([name, [, options]]) => `@test() async ${name}() {
    for (const query of ['', '', '?changed']) {
      await this.browser.open('/${name}.html' + query);
      await this.step(query || 'unchanged', () => expect(this.browser).to.matchScreenshot('${name}', { timeout: 0, ...${JSON.stringify(options ?? {})} }));
    }
  }`,
    )
    .join('\n')}
  @test() async cutOff() {
    await this.browser.open('/underMask.html');
    await expect(this.browser.find('#feed')).to.matchScreenshot('feed');
  }
}`;

describe('matchScreenshot notices @extended', () => {
  let ran;
  before(async () => {
    const pages = Object.entries(PAGES).map(([name, [html]]) => [`public/${name}.html`, `<!doctype html>${html}`]);
    const files = { ...Object.fromEntries(pages), 'public/red.svg': image('red'), 'public/green.svg': image('green') };
    ran = await run(site({ ...files, 'specs/a.spec.js': SPEC }), undefined, [], { CI: 'false' });
  });

  for (const name of Object.keys(PAGES)) {
    it(`the change in ${name}, and only that`, () => {
      ran.failed(`Pictures ${name}`, 'differ');
      const failed = ran.test(`Pictures ${name}`).attempts[0].steps.filter((step) => step.failed && step.depth === 0);
      expect(failed.map(({ title }) => title)).to.eql(['?changed']);
    });
  }

  it('that a panel cuts the element off', () => ran.failed('Pictures cutOff', 'larger than the panel or frame'));

  it("why an earlier release's baseline may differ", () =>
    ran.failed('Pictures lazyImage', 'did not load lazy images'));
});
