import { writeAtomically } from '../support/atomic-file.js';
import { SetupError } from '../support/errors.js';
import { changedPixels, compare, describeDifference } from '../visual/compare.js';
import { decode, encode, formatOf } from '../visual/image.js';
import { defineCommand, numberFlag } from './arguments.js';

export default defineCommand({
  usage: 'A B [options]',
  positionals: 2,
  staysInFolder: true,
  flags: {
    out: { value: 'FILE', help: "Where to write B's changed pixels, on a transparent ground: a .png or .webp file." },
    threshold: { value: '0..1', help: 'How far two colours may lie apart and count as one. Default: 0' },
  },
  async run({ out, threshold }, [a, b]) {
    if (!a || !b) throw new SetupError('Name two images, as in: selenaut diff old.png new.png --out changes.png');
    if (out !== undefined && formatOf(out) === 'jpeg')
      throw new SetupError('--out: JPEG has no transparency. Use .png or .webp.');
    const [before, after] = [await decode(a), await decode(b)];
    const difference = compare(before, after, numberFlag('--threshold', threshold, 0, 1, 'fraction') ?? 0);
    if (out !== undefined)
      await writeAtomically(out, await encode(changedPixels(after, difference), formatOf(out), 100));
    console.log(difference.count === 0 ? 'The images are the same.' : describeDifference(before, after, difference));
    return difference.count === 0 ? 0 : 1;
  },
});
