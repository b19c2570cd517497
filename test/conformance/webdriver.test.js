import { chromium, conforms, inSharedContexts, REPEATS, WEBKIT } from './conforms.js';

const IN_BRIEF = 'isolation or typing or sameSite or dialogs';

describe('Conformance on plain W3C commands', () => {
  conforms('Chromium, in brief', { ...chromium('webdriver'), only: IN_BRIEF });

  conforms('Chromium, the rest @extended', { ...chromium('webdriver'), only: `not (${IN_BRIEF})`, without: REPEATS });

  conforms('Chromium, in the engine @extended', { ...inSharedContexts(chromium('webdriver')), without: ['once'] });

  conforms('WebKit, in brief', { ...WEBKIT, only: IN_BRIEF });

  conforms('WebKit, where it takes ways of its own @extended', {
    ...WEBKIT,
    only: 'savedState or upload or drag or certificates or verbs or clipboard or noDownloads or noTouch or noEmulation or noFolder',
  });

  conforms('WebKit with the settings that init writes, though it has no contexts and no page scripts @extended', {
    ...WEBKIT,
    asInit: true,
    only: 'isolation or ending',
  });
});
