import net from 'node:net';
import { expect } from 'chai';
import { freePort } from '../../src/session/ports.js';
import { PASS, project } from '../faults/scene.js';
import { selenaut } from '../support/project.js';
import { closeServers, listen } from './servers.js';

describe('a Grid that cannot be reached', () => {
  afterEach(closeServers);

  const closedPort = async () => `http://127.0.0.1:${await freePort()}`;
  const cases = [
    ['a closed port', closedPort, 'ECONNREFUSED'],
    ['a port that never answers @extended', () => listen(net.createServer()), 'nothing within 8 s'],
  ];
  for (const [what, address, cause] of cases) {
    it(`ends the run within 15 s at ${what}`, async () => {
      const url = await address();
      const began = Date.now();
      const { code, output, survivors } = await selenaut(project({ A: { testIt: PASS } }), ['run', '--grid', url]);
      expect(Date.now() - began).to.be.below(15_000);
      expect(output).to.contain(`cannot be reached. No answer from ${url}`).and.contain(cause);
      expect([code, survivors()]).to.eql([2, []]);
    });
  }

  it('fails grid status and doctor', async () => {
    const cwd = project({}, { grid: 'lab', grids: { lab: { url: await closedPort() } } });
    const [status, doctor] = await Promise.all([selenaut(cwd, ['grid', 'status']), selenaut(cwd, ['doctor'])]);
    expect(status.output).to.contain('Grid "lab" cannot be reached');
    expect(doctor.output).to.contain('✗ Grid lab: cannot be reached');
    expect([status.code, doctor.code]).to.eql([2, 2]);
  });
});
