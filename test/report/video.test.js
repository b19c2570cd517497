import { existsSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { oldProject, selenautMocha } from '../adapter/suite.js';
import { run, site } from '../runner/harness.js';
import { startGrid } from '../support/grid.js';
import { makeProject, selenaut } from '../support/project.js';
import { servePages } from '../support/site.js';

const coloured = (colour, rest = '') =>
  `<!doctype html><title>${colour}</title><body style="background: ${colour}">${rest}`;

const SUBJECT = {
  'public/red.html': coloured('#f00'),
  'public/green.html': coloured('#0f0', `<button onclick="window.open('/blue.html')">Open</button>`),
  'public/blue.html': coloured('#00f', '<button onclick="window.close()">Close</button>'),
  'specs/a.spec.js': `import { expect, TestCase } from 'selenaut';
// An element that never comes keeps a page still for this long.
const stay = (browser) => browser.find('#never').click({ timeout: 2500 }).catch(() => {});
export class Tour extends TestCase {
  async testFails() {
    await this.browser.open('/red.html');
    await stay(this.browser);
    await this.browser.open('/green.html');
    await stay(this.browser);
    const popup = await this.browser.popup(() => this.browser.find('button').click());
    await stay(popup);
    await expect(popup).to.have.title('other', { timeout: 0 });
  }
  async testPasses() { await this.browser.open('/red.html'); }
}`,
};

const READER = `import { eventually, expect, TestCase } from 'selenaut';
/** Which of red, green and blue is strongest, shortly before the end of each long step. */
const coloursAt = async (video, times) => {
  video.pause();
  const colours = [];
  for (const time of times) {
    await new Promise((resolve) => Object.assign(video, { onseeked: resolve, currentTime: time }));
    const canvas = new OffscreenCanvas(1, 1).getContext('2d');
    canvas.drawImage(video, -600, -400);
    colours.push([...canvas.getImageData(0, 0, 1, 1).data.slice(0, 3)].findIndex((value) => value > 150));
  }
  return { colours, width: video.videoWidth };
};
export class Player extends TestCase {
  async testPlaysInTheReport() {
    await this.browser.open('index.html');
    await this.browser.find('label=Chapters').find('button').filter({ text: 'green.html' }).click();
    const video = this.browser.find('video');
    await eventually(async () => expect(await video.evaluate((video) => video.readyState > 1 && !video.seeking)).to.be.true);
    expect(await video.evaluate((video) => video.currentTime)).to.be.above(2);
    expect(await video.evaluate((video) => video.duration)).to.be.at.least(Number(process.env.LENGTH));
    expect(await video.evaluate(coloursAt, JSON.parse(process.env.TIMES))).to.eql({ colours: [0, 1, 2], width: 1280 });
  }
  async testPlaysInTheTrace() {
    await this.browser.open('Tour/testFails/trace.html');
    await this.browser.find('role=button[name="Video"]').click();
    await this.browser.find('role=option').first().click();
    await this.browser.find('role=button[name="Play"]').click();
    await expect(this.browser.find('role=option[selected]')).not.to.have.attribute('id', 'step-0');
    await expect(this.browser.find('video')).to.be.visible();
  }
}`;

describe('video', () => {
  it('follows a failed test across pages and a pop-up, and is linked from the reports @extended', async () => {
    const { test, read, out } = await run(site(SUBJECT), 'selenaut run', ['--video', 'failures']);
    const [{ steps, videoStartMs }] = test('Tour testFails').attempts;
    expect(test('Tour testPasses').attempts[0].attachments).to.eql([]);
    expect(read('reports/junit.xml')).to.contain('[[ATTACHMENT|reports/Tour/testFails/video.mp4]]');
    expect(read('reports/mochawesome.json')).to.contain('Tour/testFails/video.mp4');
    const stays = steps.filter(({ locator }) => locator === '#never');
    const times = stays.map(({ startMs, durationMs }) => (startMs + durationMs - 700 - videoStartMs) / 1000);
    // From disk, a page may read a video's pixels only with this flag.
    const config = {
      baseUrl: `${pathToFileURL(out)}/`,
      browsers: { chrome: { args: ['--allow-file-access-from-files'] } },
    };
    const reader = makeProject({ 'config/selenaut.json': config, 'specs/a.spec.js': READER });
    const { code, output, results } = await selenaut(reader, ['run'], {
      TIMES: JSON.stringify(times),
      LENGTH: `${(steps.at(-1).startMs - videoStartMs) / 1000}`,
    });
    expect([code, results.tests.length], output).to.eql([0, 2]);
  });

  it('is kept of a passing test under "on"', async () => {
    const { out, code } = await run(site(SUBJECT, { video: 'on' }), 'selenaut run', ['--grep', 'Passes']);
    expect([code, existsSync(path.join(out, 'Tour/testPasses/video.mp4'))]).to.eql([0, true]);
  });

  it('is kept of the failed tests of a suite under selenaut mocha @extended', async () => {
    const pages = await servePages({ '/': coloured('#f00') });
    const project = oldProject(['video.cjs']);
    const ran = selenautMocha(project, ['--video', 'failures'], { SITE: pages.url });
    const { test, output } = await ran.finally(() => pages.close());
    const hasVideo = (name) => test(name).attempts[0].attachments.some(({ path }) => path.endsWith('/video.mp4'));
    expect(['passes', 'fails', 'fails with its own driver'].map(hasVideo), output).to.eql([false, true, true]);
  });

  it('comes through a Grid @extended', async () => {
    const grid = await startGrid({ nodes: 1, slots: 1 });
    const ran = run(site(SUBJECT), 'selenaut run', ['--grep', 'Passes', '--video', 'on', '--grid', grid.url]);
    const { read } = await ran.finally(() => grid.stop());
    expect(read('reports/Tour/testPasses/video.mp4')).to.match(/ftyp.*moof/s);
  });

  it("gives way to the steps' pictures where the browser cannot record @extended", async () => {
    const flags = ['--grep', 'Passes', '--repeat', '2', '--video', 'on', '--channel', 'webdriver'];
    const { output, results, read } = await run(site(SUBJECT), 'selenaut run', flags);
    expect(output.split('cannot record video')).to.have.length(2);
    expect(read(`reports/${results.tests[1].attempts[0].attachments[0].path}`)).to.match(/"after":{"image":\d/);
  });
});
