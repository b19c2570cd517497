import { conforms, FIREFOX } from './conforms.js';

describe('Conformance of Firefox', () => {
  conforms('in brief, with the settings that init writes', {
    ...FIREFOX,
    asInit: true,
    only: 'keepsCache or ending or typing or dialogs',
  });

  conforms('with the default settings @extended', FIREFOX);
});
