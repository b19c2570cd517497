import { CLIPBOARD_WRITE } from './chromium-emulation.js';

/** What a test has changed of the user's preferences and place. */
export interface Emulation {
  colorScheme?: string;
  reducedMotion?: string;
  media?: string;
  geolocation?: { latitude: number; longitude: number; accuracy: number };
  /** Those to grant, to every origin. */
  permissions?: readonly string[];
}

export type DevToolsCall = (method: string, params: object) => Promise<unknown>;

export function hasMedia({ colorScheme, reducedMotion, media }: Emulation): boolean {
  return Boolean(colorScheme ?? reducedMotion ?? media);
}

export function hasMoved(before: Emulation, { geolocation }: Emulation): boolean {
  return JSON.stringify(before.geolocation) !== JSON.stringify(geolocation);
}

/** In Chromium, for one window or for a frame in another process. An empty value ends an override. */
export function emulateMedia(send: DevToolsCall, emulation: Emulation): Promise<unknown> {
  const { colorScheme = '', reducedMotion = '', media = '' } = emulation;
  const features = [
    { name: 'prefers-color-scheme', value: colorScheme },
    { name: 'prefers-reduced-motion', value: reducedMotion },
  ];
  return send('Emulation.setEmulatedMedia', { media, features });
}

/** A place that is set again would give the page's watchers an error. */
export function emulateInTarget(send: DevToolsCall, emulation: Emulation, before: Emulation = {}): Promise<unknown> {
  const { geolocation } = emulation;
  return Promise.all([
    emulateMedia(send, emulation),
    hasMoved(before, emulation) &&
      send(`Emulation.${geolocation ? 'set' : 'clear'}GeolocationOverride`, geolocation ?? {}),
  ]);
}

/** In Chromium. Only a reset of all of them takes one back. */
export async function changePermissions(
  send: DevToolsCall,
  { permissions: before = [] }: Emulation,
  { permissions = [] }: Emulation,
  browserContextId?: string,
): Promise<void> {
  if (before.some((name) => !permissions.includes(name))) {
    await send('Browser.resetPermissions', { browserContextId });
    await send('Browser.setPermission', { ...CLIPBOARD_WRITE, browserContextId });
  }
  for (const name of permissions)
    await send('Browser.setPermission', { permission: { name }, setting: 'granted', browserContextId });
}
