import { chmodSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { makeProject, selenaut } from '../support/project.js';

/** Takes a picture with a driver that ends with `complaint` at its first `failures` starts. */
async function shoot(failures, complaint) {
  const cwd = makeProject({
    'page.html': '<h1>Hello</h1>',
    'config/selenaut.json': { browsers: { chrome: { driver: './driver.sh' } } },
    'driver.sh': `#!/bin/sh
starts="$(dirname "$0")/starts"
printf x >> "$starts"
[ "$(wc -c < "$starts")" -gt ${failures} ] && exec chromedriver "$@"
echo '${complaint}'
exit 1`,
  });
  chmodSync(path.join(cwd, 'driver.sh'), 0o755);
  const { code, output } = await selenaut(cwd, ['shot', 'page.html', '--out', 'page.png']);
  const starts = readFileSync(path.join(cwd, 'starts')).length;
  return { output, outcome: { code, starts, hasPicture: existsSync(path.join(cwd, 'page.png')) } };
}

describe('a driver that ends at its start', () => {
  const TAKEN = 'IPv4 port not available. Exiting...';

  it('is started again if its port was taken', async () => {
    const { outcome, output } = await shoot(2, TAKEN);
    expect(outcome, output).to.include({ code: 0, hasPicture: true });
    expect(outcome.starts).to.be.at.least(3);
  });

  it('is given up after ten taken ports, and at once for another cause', async () => {
    for (const [complaint, starts] of [
      [TAKEN, 10],
      ['A library is missing', 1],
    ]) {
      const { outcome, output } = await shoot(99, complaint);
      expect(outcome, output).to.eql({ code: 2, starts, hasPicture: false });
      expect(output).to.contain(complaint);
    }
  });
});
