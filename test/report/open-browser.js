import { existsSync } from 'node:fs';
import path from 'node:path';
import chrome from 'selenium-webdriver/chrome.js';

function onPath(...names) {
  const folders = process.env.PATH.split(path.delimiter);
  const found = names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
  if (!found) throw new Error(`${names[0]} is not on PATH.`);
  return found;
}

/** Plain selenium-webdriver, so that the reports are checked without the framework that writes them. */
export function openBrowser() {
  const options = new chrome.Options()
    .setChromeBinaryPath(onPath('chromium', 'chromium-browser', 'google-chrome'))
    .addArguments('--headless', '--window-size=1280,1000', '--no-first-run', '--disable-sync')
    .addArguments('--disable-background-networking', '--disable-component-update')
    .setLoggingPrefs({ browser: 'ALL', performance: 'ALL' });
  if (process.getuid?.() === 0) options.addArguments('--no-sandbox');
  return chrome.Driver.createSession(options, new chrome.ServiceBuilder(onPath('chromedriver')).build());
}
