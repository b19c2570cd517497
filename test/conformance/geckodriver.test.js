// Where the real geckodriver cannot be had, only the stand-in of test/grid/plain-drivers.test.js runs.
import { CAN_HAVE_GECKODRIVER, withGeckodriver } from '../support/geckodriver.js';
import { conforms } from './conforms.js';

const firefoxOn = (channel) => ({
  channel,
  flags: ['--browser', 'firefox', '--channel', channel],
  env: async () => ({ BROWSER: 'firefox', ...(await withGeckodriver()) }),
});

if (CAN_HAVE_GECKODRIVER)
  describe('Conformance of Firefox with geckodriver @extended', () => {
    conforms('on plain W3C commands, where it takes ways of its own', {
      ...firefoxOn('webdriver'),
      only: 'isolation or storage or builtIns or savedState or frameHistory or sameSite or driver',
      without: ['beyondW3c'],
    });

    conforms('on bidi, with the session from the driver', { ...firefoxOn('bidi'), only: 'driver or dialogs' });
  });
