import { startGrid } from '../support/grid.js';
import { chromium, conforms, REPEATS } from './conforms.js';

// What passes through a Grid in a way of its own on each channel.
const TRANSFERS = 'upload or downloads or basicAuth or fullPage or driver or nestedFrames or clock';

describe('Conformance through a Grid with a hub and two nodes', () => {
  let running;
  const grid = () => running;
  before(async () => (running = await startGrid()));
  after(() => running?.stop());

  conforms('what passes through it, on cdp', { ...chromium('cdp'), grid, only: TRANSFERS });

  describe('@extended', () => {
    conforms('the rest, on cdp, with the settings that init writes', {
      ...chromium('cdp'),
      grid,
      asInit: true,
      only: `keepsCache or not (warm or ${TRANSFERS})`,
      without: REPEATS,
    });

    conforms('on bidi', { ...chromium('bidi'), grid, only: `${TRANSFERS} or (network and not workers)` });

    conforms('on webdriver', { ...chromium('webdriver'), grid, only: `${TRANSFERS} or noNetwork` });

    conforms('warm on bidi', { ...chromium('bidi'), grid, asInit: true, only: 'keepsCache' });
  });
});
