// On a page of 100,000 elements: what `label=` costs beside `role=`, and how long a missing element takes to fail.
import { makeProject, selenaut } from '../test/support/project.js';
import { servePages } from '../test/support/site.js';
import { median, verdict } from './figures.js';

const TIMEOUT_MS = 5000;
const rows = Array.from(
  { length: 16_667 },
  (_, at) => `<tr><td>Row ${at}<td><input type="checkbox"><td><button>Edit ${at}</button>`,
);
const PAGE = `<label>Search <input></label><table>${rows.join('')}</table>`;
const SPEC = `import { TestCase } from 'selenaut';
export class Huge extends TestCase {
  setUp() { return this.browser.open('/'); }
  testRole() { return this.browser.find('role=textbox[name="Search"]').fill('a'); }
  testLabel() { return this.browser.find('label=Search').fill('a'); }
  testMissing() { return this.browser.find('role=button[name="Check out"]').click(); }
}`;

export async function benchHugePage(runs) {
  const site = await servePages({ '/': PAGE });
  const config = { baseUrl: site.url, timeout: TIMEOUT_MS, testTimeout: 200_000, history: false };
  const cwd = makeProject({ 'config/selenaut.json': config, 'specs/huge.spec.js': SPEC });
  const times = [[], [], []];
  for (let run = 0; run < runs; run++) {
    const { results, output } = await selenaut(cwd, ['run']);
    const isRight = results.tests.map(({ status }) => status).join() === 'passed,passed,failed';
    if (!isRight || !output.includes('no element matches')) throw new Error(output);
    results.tests.forEach(({ attempts }, at) => times[at].push(attempts[0].steps.at(-1).durationMs));
  }
  site.close();
  const [role, label, missing] = times.map(median);
  console.log(`  100,000 elements: a fill by role ${role} ms, by label ${label} ms, a missing element ${missing} ms`);
  console.log(`  label / role: ${verdict(label / role, 1.5)}`);
  console.log(`  missing / timeout: ${verdict(missing / TIMEOUT_MS, 2)}`);
}
