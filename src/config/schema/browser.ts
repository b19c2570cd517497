import * as v from 'valibot';
import { DEVICES, type DeviceName } from '../devices.js';
import type { BrowserName } from '../settings.js';
import {
  anyText,
  boolean,
  integer,
  key,
  list,
  locale,
  object,
  oneOf,
  ratio,
  record,
  shorthand,
  text,
  timeZone,
  url,
} from './values.js';

export const BROWSER_NAMES: readonly BrowserName[] = ['chrome', 'edge', 'firefox', 'safari', 'webkit'];

export const channel = oneOf('channel', ['webdriver', 'cdp', 'bidi']);
export const device = oneOf('device', Object.keys(DEVICES) as DeviceName[]);
export const capabilities = record(v.unknown());

const proxy = object({
  server: key(url(['http', 'https', 'socks4', 'socks5']), 'The URL of the proxy.'),
  bypass: key(list(text), 'Hosts that are reached directly.'),
});

const viewport = object({
  width: key(integer(1, 16384), 'In CSS pixels. Default: 1280.'),
  height: key(integer(1, 16384), 'In CSS pixels. Default: 720.'),
  scale: key(ratio, 'Device pixels per CSS pixel. Default: 1.'),
  mobile: key(boolean, 'A touch screen that honours the viewport meta tag. Default: false.'),
});

export const browserSchema = object({
  extend: key(text, 'The alias to start from. Arguments append and capabilities merge.'),
  name: key(oneOf('browser name', BROWSER_NAMES), 'Which browser this is.'),
  binary: key(text, 'The browser: a path, or a command on PATH. With a Grid, a path on the node.'),
  driver: key(text, 'The driver: a path, or a command on PATH.'),
  args: key(list(text), 'Command-line arguments for the browser.'),
  profile: key(text, 'A profile folder. It is copied for each browser, so the original never changes.'),
  proxy: key(shorthand('server', proxy), 'The proxy that the browser uses.'),
  headless: key(boolean, 'Run without a window. Default: true.'),
  locale: key(locale, 'A language tag, such as de-CH.'),
  timeZone: key(timeZone, 'An IANA time zone, such as Europe/Berlin.'),
  userAgent: key(text, 'Replaces the user agent.'),
  acceptInsecureCerts: key(boolean, 'Trust any certificate, in pages and in REST calls. Default: false.'),
  device: key(device, 'A named viewport.'),
  viewport: key(viewport, 'The size of the page. Adjusts "device" when both are set.'),
  capabilities: key(capabilities, 'Raw WebDriver capabilities.'),
  channel: key(channel, 'How commands reach the browser. Default: the best one for it.'),
  grid: key(anyText, 'A name under "grids", a URL, or "" for a local browser.'),
});
