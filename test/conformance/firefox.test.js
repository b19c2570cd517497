import { conforms, FIREFOX, inSharedContexts } from './conforms.js';

const IN_BRIEF = 'typing or dialogs';

describe('Conformance of Firefox', () => {
  conforms('in brief, with the settings that init writes', {
    ...FIREFOX,
    asInit: true,
    only: `keepsCache or ending or ${IN_BRIEF}`,
  });

  conforms('with the default settings @extended', { ...FIREFOX, only: `not (engine or ${IN_BRIEF})` });

  conforms('in the engine @extended', inSharedContexts(FIREFOX));
});
