import { run, site } from '../runner/harness.js';

describe('A route', () => {
  it('fails its test if its handler throws, on the line that threw', async () => {
    const spec = `it('routes', async function () {
  await this.browser.open('/');
  await this.browser.route('/api', () => { throw new Error('No such fixture'); }); // threw
  await this.browser.evaluate(() => fetch('/api').catch(() => {}));
});`;
    const { failed, at } = await run(site({ 'specs/a.spec.js': spec }));
    failed('specs/a.spec.js routes', 'No such fixture', at('specs/a.spec.js', 'threw'));
  });
});
