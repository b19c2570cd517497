import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { PageStore } from '../../src/report/page-store/store.js';
import { MOST_VIEWS_OF_A_CLASS, tidyStore } from '../../src/report/page-store/tidy.js';
import { makeProject } from '../support/project.js';
import { contentsOf } from './cart.js';

const LATER = Date.now() + 3_600_000;
const snapshotsWith = (text) => ({
  nodes: [text, 'x'.repeat(5000)],
  documents: [],
  resources: { '/a.png': 'data:,a' },
});

function addPass(store, test, day, structure, fields = []) {
  const view = store.addView({ page: 'Cart', url: 'http://localhost/', structure, fields }, snapshotsWith(structure));
  const use = {
    frames: [],
    query: [],
    within: [],
    owned: [],
    verb: 'open',
    purpose: 'waits',
    path: '/',
    count: 1,
    view,
  };
  const passedAt = new Date(Date.UTC(2026, 0, day)).toISOString();
  store.addRecord({ test, passedAt, uses: [use], calls: [], errors: [] });
  return view;
}

const structuresIn = (root) => [...new PageStore(root).views.values()].map(({ structure }) => structure);

describe('the store of page objects', () => {
  let store;
  beforeEach(() => (store = new PageStore(makeProject())));

  it('gives back the snapshot that it was given, and keeps what views share once', () => {
    const [id] = ['a', 'b'].map((each) => addPass(store, each, 1, each));
    const read = new PageStore(store.root);
    expect(read.snapshotsOf(read.views.get(id))).to.deep.equal(snapshotsWith('a'));
    expect(read.namesIn('files')).to.have.length(4);
  });

  it('merges with the folder of another shard by copying', () => {
    const other = new PageStore(makeProject());
    addPass(store, 'one', 1, 'old');
    addPass(other, 'one', 2, 'new');
    addPass(other, 'two', 2, 'other');
    cpSync(other.folder, store.folder, { recursive: true });
    expect(new PageStore(store.root).recordOf('one').passedAt).to.match(/^2026-01-02/);
    tidyStore(store.root, LATER);
    expect(structuresIn(store.root)).to.have.members(['new', 'other']);
  });

  it('lets go of tests that have not passed for 30 days, with their views and files', () => {
    addPass(store, 'gone', 1, 'old');
    addPass(store, 'kept', 2, 'recent');
    addPass(store, 'last', 31, 'new');
    tidyStore(store.root, LATER);
    expect(structuresIn(store.root)).to.have.members(['recent', 'new']);
    expect(store.namesIn('files')).to.have.length(4);
  });

  it('limits the views of a class, and keeps the only one that shows a field', () => {
    addPass(store, 'error', 1, 'error', [{ name: 'error', frames: [], query: [], count: 1 }]);
    for (let day = 2; day < 20; day++) addPass(store, `day ${day}`, day, `day ${day}`);
    tidyStore(store.root, LATER);
    expect(structuresIn(store.root)).to.have.length(MOST_VIEWS_OF_A_CLASS).and.include.members(['error', 'day 19']);
  });

  for (const [kind, spoil, reason] of [
    ['damaged', (text) => text.slice(0, 40), 'it is damaged'],
    ['newer', (text) => text.replace('"version":1', '"version":2'), 'format version 2, and needs a newer Selenaut'],
  ]) {
    it(`names a ${kind} file, and then removes nothing`, () => {
      const file = store.pathOf('views', `${addPass(store, 'one', 1, 'old')}.json`);
      addPass(store, 'one', 2, 'new');
      writeFileSync(file, spoil(readFileSync(file, 'utf8')));
      const before = contentsOf(store.folder);
      expect(tidyStore(store.root, LATER)).to.include(reason).and.include('views');
      expect(contentsOf(store.folder)).to.deep.equal(before);
    });
  }

  it('reads a file that an editor has saved with a byte order mark and CRLF', () => {
    const file = store.pathOf('views', `${addPass(store, 'one', 1, 'a')}.json`);
    writeFileSync(file, `\uFEFF${readFileSync(file, 'utf8')}\r\n`);
    expect(structuresIn(store.root)).to.deep.equal(['a']);
  });
});
