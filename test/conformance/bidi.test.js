import { chromium, conforms, REPEATS } from './conforms.js';

describe('Conformance of Chromium on bidi @extended', () => {
  conforms('with the default settings', { ...chromium('bidi'), without: REPEATS });

  conforms('with the settings that init writes', {
    ...chromium('bidi'),
    asInit: true,
    only: 'warm or skipping or isolation or storage or savedState',
  });
});
