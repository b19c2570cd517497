import { existsSync } from 'node:fs';
import { targetOf } from '../browser/context/subject.js';
import { type LocatorInput, parseLocator, type Target } from '../browser/context/target.js';
import { CommandError } from '../browser/steps/errors.js';
import { throwIfPhaseOver } from '../browser/steps/phase.js';
import { Wait } from '../browser/waiting/wait.js';
import { writeAtomically } from '../support/atomic-file.js';
import { isCi } from '../support/environment.js';
import { ignore } from '../support/errors.js';
import { checkKeys } from '../support/nearest.js';
import { realNow } from '../support/real-time.js';
import { relativePath } from '../support/stack.js';
import type { MatchScreenshotOptions } from './api.js';
import { baselineFile } from './baseline.js';
import { capture } from './capture.js';
import { compare, describeDifference, haveOneSize, highlighted } from './compare.js';
import { decode, encode, type Image } from './image.js';
import { whyOlderBaselinesDiffer } from './older-baselines.js';
import { letGo } from './still.js';

// A large page on a slow machine can spend the whole timeout on one picture.
const FEWEST_PICTURES = 3;

export async function matchScreenshot(
  target: Target,
  name: string,
  options: MatchScreenshotOptions = {},
): Promise<void> {
  checkArguments(target, name, options);
  const { userContext } = target;
  const { root, updateSnapshots } = userContext.settings;
  const { tolerance = 0, threshold = 0.05 } = options;
  const file = baselineFile(userContext, name);
  const shown = relativePath(root, file);
  const wanted = existsSync(file)
    ? await decode(file, `the baseline ${shown}`).catch(unless(updateSnapshots))
    : undefined;
  const areAlike = (a: Image, b: Image) =>
    haveOneSize(a, b) && compare(a, b, threshold).count <= tolerance * a.width * a.height;
  const isEnough = (image: Image) => !wanted || updateSnapshots || areAlike(wanted, image);

  const began = realNow();
  const { found, previous, isStable } = await captureUntil(target, options, areAlike, isEnough);
  if (target.query.length > 0) await refuseIfCutOff(target);
  if (isStable && wanted && areAlike(wanted, found)) return;
  if (isStable && (updateSnapshots || (!wanted && !isCi()))) {
    await writeAtomically(file, await encode(found));
    return userContext.report('warn', 'test', `Wrote the baseline ${shown}. Look at it, and commit it.`);
  }

  const other = isStable ? wanted : (wanted ?? previous);
  const difference = other && compare(other, found, threshold);
  const images = difference ? { wanted: other, found, difference: highlighted(found, difference) } : { found };
  for (const [role, image] of Object.entries(images))
    userContext.test?.attach(`${name}: ${role}`, await encode(image as Image), `${role}-${name.slice(0, 40)}.png`);
  if (!isStable) {
    const change = describeDifference(previous, found, compare(previous, found, threshold));
    throw new CommandError(
      [`it keeps changing: between its last two pictures, ${change}`, 'mask what moves'],
      realNow() - began,
    );
  }
  if (!difference)
    throw new CommandError([`there is no baseline ${shown}`, 'write it with --update-snapshots, and commit it']);
  throw new CommandError(
    [
      describeDifference(other, found, difference),
      `baseline ${shown}`,
      ...(await whyOlderBaselinesDiffer(target, other, found, threshold)),
      'if the change is wanted, run with --update-snapshots',
    ],
    realNow() - began,
  );
}

/** Until two pictures in a row are alike and the second is enough, or time is up. */
async function captureUntil(
  target: Target,
  { mask = [], fullPage, timeout = target.userContext.settings.timeout }: MatchScreenshotOptions,
  areAlike: (a: Image, b: Image) => boolean,
  isEnough: (image: Image) => boolean,
): Promise<{ found: Image; previous: Image; isStable: boolean }> {
  const masks = mask.map(
    (each) => targetOf(each) ?? { ...target, query: [parseLocator(each as LocatorInput, target.userContext)] },
  );
  const deadline = realNow() + timeout;
  const take = () => capture(target, { fullPage, masks, timeout });
  try {
    for (let previous = await take(), count = 2; ; count++) {
      throwIfPhaseOver();
      const found = await take();
      const isStable = areAlike(previous, found);
      if ((isStable && isEnough(found)) || (realNow() >= deadline && count >= FEWEST_PICTURES))
        return { found, previous, isStable };
      previous = found;
    }
  } finally {
    await letGo(target).catch(ignore);
  }
}

/** The part that its panel hides could change unseen. */
async function refuseIfCutOff(target: Target): Promise<void> {
  const { value } = await new Wait(target).reach({ kind: 'read', what: 'needsScrolling' });
  if (!value) return;
  throw new CommandError([
    'it is larger than the panel or frame that scrolls it, so a picture cannot show all of it',
    'enlarge the window with browser.resize(…), or take a picture of the panel, and write that baseline again',
  ]);
}

function unless(isExcused: boolean): (error: Error) => undefined {
  return (error) => {
    if (!isExcused) throw error;
  };
}

function checkArguments(target: Target, name: unknown, options: MatchScreenshotOptions): void {
  if (typeof name !== 'string' || name.trim() === '')
    throw new TypeError('matchScreenshot() takes a name for the baseline first');
  checkKeys(options, ['mask', 'tolerance', 'threshold', 'fullPage', 'timeout']);
  for (const key of ['tolerance', 'threshold'] as const) {
    const value = options[key] ?? 0;
    // At 1, any picture would match.
    if (!(typeof value === 'number' && value >= 0 && value < 1))
      throw new TypeError(`${key} is a share from 0 to below 1, not ${value}`);
  }
  if (!Array.isArray(options.mask ?? [])) throw new TypeError('mask is a list of locators');
  if (options.fullPage && target.query.length > 0) throw new TypeError('fullPage is for a browser, not for an element');
}
