import { chromium, conforms, REPEATS } from './conforms.js';

describe('Conformance on cdp', () => {
  const asInit = { ...chromium('cdp'), asInit: true };

  conforms('with the settings that init writes', { ...asInit, only: 'keepsCache or not warm', without: REPEATS });

  conforms('in the engine, and warm after each thing that a test can leave behind @extended', {
    ...asInit,
    only: ['warm', ...REPEATS].join(' or '),
  });

  conforms('with the default settings @extended', { ...chromium('cdp'), without: REPEATS });

  conforms('in full Chromium, where it differs from the headless shell @extended', {
    channel: 'cdp',
    flags: ['--browser', 'full'],
    only: 'windows or isolation or nestedFrames or waitsForNavigation or drag or mouseDrag',
  });
});
