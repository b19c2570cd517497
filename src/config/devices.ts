import type { Viewport } from './settings.js';

export const DEFAULT_VIEWPORT: Viewport = { width: 1280, height: 720, scale: 1, mobile: false };

export const DEVICES = {
  'phone-portrait': { width: 375, height: 667, scale: 1, mobile: true },
  'phone-landscape': { width: 667, height: 375, scale: 1, mobile: true },
  'tablet-portrait': { width: 600, height: 960, scale: 1, mobile: true },
  'tablet-landscape': { width: 960, height: 600, scale: 1, mobile: true },
  desktop: { width: 1920, height: 1080, scale: 1, mobile: false },
} satisfies Record<string, Viewport>;

export type DeviceName = keyof typeof DEVICES;
