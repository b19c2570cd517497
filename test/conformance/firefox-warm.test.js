import { conforms, FIREFOX } from './conforms.js';

describe('Conformance of Firefox @extended', () => {
  conforms('with the settings that init writes', {
    ...FIREFOX,
    asInit: true,
    only: 'warm or skipping or isolation or storage or savedState',
  });
});
