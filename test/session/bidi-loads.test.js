// A busy Firefox answers a command before it tells of the navigation. No page can force that order, so it is played here.
import { setImmediate as turn } from 'node:timers/promises';
import { expect } from 'chai';
import { BidiLoads } from '../../src/channel/bidi/loads.js';
import { Signal } from '../../src/channel/signal.js';

const URL = 'http://127.0.0.1/page';

function firefoxTab() {
  const session = { settings: { name: 'firefox', capabilities: {} }, capabilities: {} };
  const tab = {
    id: 'tab',
    changed: new Signal(),
    context: { channel: { session, send: () => turn() } },
    mainFrame: { run: async () => '' },
    throwIfGone() {},
  };
  const loads = new BidiLoads(tab);
  const tell = async (event, params = {}) => {
    loads.onEvent(`browsingContext.${event}`, tab.id, params);
    tab.changed.notify();
    for (let count = 0; count < 5; count++) await turn();
  };
  return { loads, tell };
}

describe('A load on Firefox', () => {
  const MOVES = { reload: (loads) => loads.traverse(0, 30_000), open: (loads) => loads.navigate(URL, 30_000) };
  for (const [name, move] of Object.entries(MOVES)) {
    it(`${name} does not take the old page's late load event for its own`, async () => {
      const { loads, tell } = firefoxTab();
      let hasEnded = false;
      const moving = move(loads).then(() => (hasEnded = true));
      await tell('load', { navigation: 'old' });
      expect(hasEnded, 'before the start').to.equal(false);
      await tell('navigationStarted', { navigation: 'new', url: URL });
      expect(hasEnded, 'before the new document').to.equal(false);
      await tell('navigationCommitted', { navigation: 'new', url: URL });
      await moving;
    });
  }
});
