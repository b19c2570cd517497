import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { stemOf } from '../../src/visual/baseline.js';
import { makeProject, selenaut } from '../support/project.js';

const shot = (name) => `await expect(page).to.matchScreenshot(${name});`;
const baseline = (spec, name, where = 'chrome.1280x720.linux') =>
  `snapshots/specs/${spec}/${stemOf(name)}.${where}.png`;

const SOURCES = {
  'specs/cart.spec.ts': `import { check } from '../pages/cart.js';
    ${shot("'Empty cart'")} ${shot('`row-${row}`, { fullPage: true }')} it.skip('later', () => { ${shot('"skipped.png"')} });
    // ${shot("'commented'")}`,
  'pages/cart.ts': shot("'in-page'"),
  'specs/other.spec.ts': shot("'other'"),
  'specs/computed.spec.ts': shot("isWide ? wide : 'narrow'"),
  'specs/joined.spec.ts': shot("'a' + name"),
  'specs/packed.spec.ts': `import { snap } from 'our-helpers'; snap(this);`,
  'node_modules/our-helpers/index.js': shot("'packed'"),
  'node_modules/@us/add-on/package.json': { peerDependencies: { selenaut: '*' } },
  'node_modules/@us/add-on/index.js': shot("'added'"),
  'specs/built.spec.ts': shot("'built'"),
  'support/global.js': shot("'required'"),
};
const USED = [
  ...['Empty cart', 'row-1', 'skipped', 'in-page', 'required', 'added'].map((name) => baseline('cart.spec.ts', name)),
  baseline('cart.spec.ts', 'Empty cart', 'firefox.de.390x844@3-touch.windows'),
  'snapshots/specs/cart.spec.ts/notes.png',
];
const DOUBTFUL = [
  baseline('built.spec.js', 'built'),
  baseline('computed.spec.ts', 'wide'),
  baseline('joined.spec.ts', 'ab'),
  baseline('packed.spec.ts', 'packed'),
];
const UNUSED = [
  ...['commented', 'other', 'skip'].map((name) => baseline('cart.spec.ts', name)),
  baseline('gone.spec.ts', 'Empty cart'),
];

describe('selenaut baselines', () => {
  const all = [...USED, ...DOUBTFUL, ...UNUSED];
  const cwd = makeProject({ ...SOURCES, ...Object.fromEntries(all.map((file) => [file, ''])) });
  const left = () => all.filter((file) => existsSync(path.join(cwd, file)));

  it('lists those that no test uses, and those that it cannot judge, and removes none', async () => {
    const { code, output } = await selenaut(cwd, ['baselines']);
    expect(code, output).to.equal(0);
    expect(output.split(/^Unused$/m).map((part) => part.match(/snapshots\/\S+/g))).to.eql([DOUBTFUL, UNUSED]);
    expect(output).to.contain('specs/computed.spec.ts:1 computes a name').and.contain('specs/gone.spec.ts is gone');
    expect(left()).to.eql(all);
  });

  it('with --remove, removes only the unused', async () => {
    expect((await selenaut(cwd, ['baselines', '--remove'])).output).to.contain('Removed 4 unused baselines.');
    expect(left()).to.eql([...USED, ...DOUBTFUL]);
    expect(existsSync(path.join(cwd, 'snapshots/specs/gone.spec.ts'))).to.equal(false);
  });
});
