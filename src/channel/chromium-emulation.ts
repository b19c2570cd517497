import type { BrowserSettings, Viewport } from '../config/settings.js';

export function deviceMetrics({ width, height, scale, mobile }: Viewport) {
  return { width, height, screenWidth: width, screenHeight: height, deviceScaleFactor: scale, mobile };
}

/** The DevTools commands that make a tab look like the alias's device, place and language. */
export function emulationCommands(
  { viewport, locale, timeZone }: BrowserSettings,
  isTopFrame: boolean,
): [string, object][] {
  const commands: [string, object, unknown][] = [
    ['Emulation.setDeviceMetricsOverride', deviceMetrics(viewport), isTopFrame],
    ['Emulation.setFocusEmulationEnabled', { enabled: true }, isTopFrame],
    ['Emulation.setTouchEmulationEnabled', { enabled: true }, viewport.mobile],
    ['Emulation.setLocaleOverride', { locale }, locale],
    ['Emulation.setTimezoneOverride', { timezoneId: timeZone }, timeZone],
  ];
  return commands.filter(([, , isNeeded]) => isNeeded).map(([method, params]) => [method, params]);
}

/** An ordinary Chrome lets a click write to the clipboard. The headless shell denies it unless told. */
export const CLIPBOARD_WRITE = { permission: { name: 'clipboard-write' }, setting: 'granted' } as const;
