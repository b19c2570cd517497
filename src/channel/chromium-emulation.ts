import type { BrowserSettings } from '../config/settings.js';

/** The DevTools commands that make a tab look like the alias's device, place and language. */
export function emulationCommands(
  { viewport, locale, timeZone }: BrowserSettings,
  isTopFrame: boolean,
): [string, object][] {
  const { width, height, scale, mobile } = viewport;
  const commands: [string, object, unknown][] = [
    [
      'Emulation.setDeviceMetricsOverride',
      { width, height, screenWidth: width, screenHeight: height, deviceScaleFactor: scale, mobile },
      isTopFrame,
    ],
    ['Emulation.setFocusEmulationEnabled', { enabled: true }, isTopFrame],
    ['Emulation.setTouchEmulationEnabled', { enabled: true }, mobile],
    ['Emulation.setLocaleOverride', { locale }, locale],
    ['Emulation.setTimezoneOverride', { timezoneId: timeZone }, timeZone],
  ];
  return commands.filter(([, , isNeeded]) => isNeeded).map(([method, params]) => [method, params]);
}
