import { imagesSchema } from '../config/schema/tasks.js';
import { images } from '../site/images.js';
import { SetupError } from '../support/errors.js';
import { unknownName } from '../support/nearest.js';
import { defineCommand } from './arguments.js';
import { optionsFrom, say } from './workbench.js';

export default defineCommand({
  usage: 'slice FILE --border N --prefix P | combine FILES… --out FILE',
  positionals: Infinity,
  staysInFolder: true,
  flags: {
    border: { value: 'N|T,R,B,L', help: 'For slice: the width of the edges.' },
    prefix: { value: 'P', help: 'For slice: the parts become P-tl.png, P-t.png and so on.' },
    layout: { value: 'horizontal|vertical', help: 'For combine. Default: horizontal' },
    out: { value: 'FILE', help: 'For combine. The offsets go beside it, as a .json file.' },
  },
  async run(flags, [action = '', ...files]) {
    if (action !== 'slice' && action !== 'combine')
      throw new SetupError(unknownName('images action', action, ['slice', 'combine']));
    if (action === 'slice' ? files.length !== 1 : files.length === 0)
      throw new SetupError(`Name ${action === 'slice' ? 'one image' : 'the images'} to ${action}.`);
    await images(
      { ...optionsFrom(imagesSchema, flags), ...(action === 'slice' ? { slice: files[0] } : { combine: files }) },
      say,
    );
    return 0;
  },
});
