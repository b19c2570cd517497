// A crawl of 500 pages, and whether its memory grows on the way.
import { makeProject, startSelenaut } from '../test/support/project.js';
import { servePages } from '../test/support/site.js';
import { median, verdict } from './figures.js';
import { sample } from './measure.js';

const PAGES = 500;

function pageAt(url) {
  const number = Number(/^\/page\/(\d+)$/.exec(url)?.[1]);
  const links = [0, 1, 2, 3, 4, 5].map((at) => (at === 0 ? 0 : number * 5 + at)).filter((each) => each < PAGES);
  return Number.isNaN(number)
    ? undefined
    : `<title>Page ${number}</title>${links.map((each) => `<a href="/page/${each}">Page ${each}</a> `).join('')}${`<p>Text of page ${number}.</p>`.repeat(200)}`;
}

export async function benchCrawl() {
  const site = await servePages(pageAt);
  const began = performance.now();
  const running = startSelenaut(makeProject(), ['crawl', `${site.url}/page/0`, '--out', 'site']);
  const fifths = [[], [], [], [], []];
  const sampler = setInterval(() => {
    const now = { totalMb: 0, workerMb: 0, runnerMb: 0 };
    sample(running, now);
    fifths[Math.floor((5 * site.requests.filter((line) => line.includes('/page/')).length) / PAGES)]?.push(now);
  }, 1000);
  const { code, output } = await running.done;
  clearInterval(sampler);
  site.close();
  if (code !== 0 || !output.includes(`${PAGES} pages, 0 broken`)) throw new Error(output);
  const [memory, own] = ['totalMb', 'runnerMb'].map((key) =>
    fifths.map((samples) => median(samples.map((each) => each[key]))),
  );
  console.log(
    `  ${PAGES} pages in ${((performance.now() - began) / 1000).toFixed(0)} s; median memory in each 100: ${memory.map((mb) => mb.toFixed(0)).join(', ')} MB`,
  );
  console.log(`  of that, Selenaut's process: ${own.map((mb) => mb.toFixed(0)).join(', ')} MB`);
  console.log(`  last 100 / second 100, memory: ${verdict(memory[4] / memory[1], 1.1)}`);
}
