import { chromium, conforms, REPEATS } from './conforms.js';

describe('Conformance on cdp', () => {
  conforms('with the settings that init writes', { ...chromium('cdp'), asInit: true, only: 'keepsCache or not warm' });

  conforms('warm, after each thing that a test can leave behind @extended', {
    ...chromium('cdp'),
    asInit: true,
    only: 'warm',
  });

  conforms('with the default settings @extended', { ...chromium('cdp'), without: REPEATS });

  conforms('in full Chromium, where it differs from the headless shell @extended', {
    channel: 'cdp',
    flags: ['--browser', 'full'],
    only: 'windows or isolation or nestedFrames or waitsForNavigation or drag or mouseDrag',
  });
});
