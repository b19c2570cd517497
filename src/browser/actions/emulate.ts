import { lacking } from '../../channel/channel.js';
import { type Emulation, hasMedia } from '../../channel/emulation.js';
import { checkKeys, unknownName } from '../../support/nearest.js';
import type { Target } from '../context/target.js';
import type { UserContext } from '../context/user-context.js';
import { Wait } from '../waiting/wait.js';

const CHOICES = {
  colorScheme: ['light', 'dark'],
  reducedMotion: ['reduce', 'no-preference'],
  media: ['screen', 'print'],
} as const;
const PERMISSIONS = [
  'camera',
  'clipboard-read',
  'clipboard-write',
  'geolocation',
  'microphone',
  'midi',
  'notifications',
  'persistent-storage',
] as const;

/** A key that is left out stays as it is, and `null` gives it back to the browser. */
export interface EmulateOptions {
  colorScheme?: (typeof CHOICES.colorScheme)[number] | null;
  reducedMotion?: (typeof CHOICES.reducedMotion)[number] | null;
  media?: (typeof CHOICES.media)[number] | null;
  /** It grants the permission too, unless `permissions` are given. `accuracy` is in metres. */
  geolocation?: { latitude: number; longitude: number; accuracy?: number } | null;
  /** Those to grant, in place of the list before. */
  permissions?: readonly (typeof PERMISSIONS)[number][] | null;
}

const chosen = new WeakMap<UserContext, EmulateOptions>();

export async function emulate(target: Target, changes: EmulateOptions): Promise<void> {
  check(changes);
  const { userContext } = target;
  const { channel, context } = userContext;
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  const before = chosen.get(userContext) ?? {};
  const options: EmulateOptions = { ...before, ...Object.fromEntries(given) };
  const emulation = toEmulation(options);
  const needs = {
    media: hasMedia(emulation),
    geolocation: emulation.geolocation,
    permissions: emulation.permissions?.length,
  };
  for (const feature of ['media', 'geolocation', 'permissions'] as const)
    if (needs[feature] && channel.lacks.has(feature)) throw lacking(channel, feature);
  const undo = () => chosen.delete(userContext) && context.emulate({});
  // Without contexts, permissions belong to the browser.
  userContext.atTestEnd(undo, { outlastsContext: channel.lacks.has('contexts') });
  chosen.set(userContext, before);
  await new Wait(target).answered(context.emulate(emulation));
  chosen.set(userContext, options);
}

function toEmulation({ colorScheme, reducedMotion, media, geolocation, permissions }: EmulateOptions): Emulation {
  return {
    colorScheme: colorScheme ?? undefined,
    reducedMotion: reducedMotion ?? undefined,
    media: media ?? undefined,
    geolocation: geolocation ? { ...geolocation, accuracy: geolocation.accuracy ?? 1 } : undefined,
    permissions: [...(permissions ?? (geolocation ? ['geolocation'] : []))],
  };
}

function check(options: EmulateOptions): void {
  checkKeys(options, [...Object.keys(CHOICES), 'geolocation', 'permissions']);
  const checkName = (kind: string, value: string, names: readonly string[]) => {
    if (!names.includes(value)) throw new TypeError(unknownName(kind, String(value), names));
  };
  for (const key of ['colorScheme', 'reducedMotion', 'media'] as const)
    checkName(key, options[key] ?? CHOICES[key][0], CHOICES[key]);
  const permissions: unknown = options.permissions ?? [];
  if (!Array.isArray(permissions)) throw new TypeError("permissions is a list, as in ['notifications']");
  for (const name of permissions as string[]) checkName('permission', name, PERMISSIONS);
  const { geolocation } = options;
  if (geolocation === undefined || geolocation === null) return;
  checkKeys(geolocation, ['latitude', 'longitude', 'accuracy'], 'key');
  const { latitude, longitude, accuracy = 1 } = geolocation;
  const checkRange = (name: string, value: number, least: number, most: number) => {
    if (!(Number.isFinite(value) && value >= least && value <= most))
      throw new TypeError(`${name} is a number from ${least} to ${most}, not ${JSON.stringify(value)}`);
  };
  checkRange('latitude', latitude, -90, 90);
  checkRange('longitude', longitude, -180, 180);
  checkRange('accuracy', accuracy, 0, Infinity);
}
