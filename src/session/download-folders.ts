import { mkdirSync } from 'node:fs';
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import type { WebDriver } from 'selenium-webdriver';
import { ignore } from '../support/errors.js';
import { realNow } from '../support/real-time.js';
import { sendCommand } from './selenium.js';
import type { DownloadFolder } from './session.js';

const UNFINISHED = /\.(crdownload|part|download)$|^\.(org\.chromium|com\.google|com\.microsoft)\./;

/** Firefox makes an empty file under the final name while it writes the partial one, so all wait for all. */
function completeOnly(names: string[]): string[] {
  return names.some((name) => UNFINISHED.test(name)) ? [] : names;
}

export function localDownloads(folder: string): DownloadFolder {
  mkdirSync(folder, { recursive: true });
  return {
    async list() {
      const names = completeOnly(await readdir(folder));
      const stats = await Promise.all(names.map((name) => stat(path.join(folder, name)).catch(ignore)));
      // An empty file that has only just appeared may be such a placeholder.
      return names.filter((_, at) => stats[at] && (stats[at].size > 0 || realNow() - stats[at].ctimeMs > 500));
    },
    read: (name) => readFile(path.join(folder, name)),
    async clear() {
      for (const name of await readdir(folder)) await rm(path.join(folder, name), { force: true });
    },
  };
}

/** Grid's managed downloads, which send each file zipped. */
export function gridDownloads(driver: WebDriver): DownloadFolder {
  return {
    list: async () => completeOnly(((await sendCommand(driver, 'GET', '/se/files')) as { names: string[] }).names),
    async read(name) {
      const { contents } = (await sendCommand(driver, 'POST', '/se/files', { name })) as { contents: string };
      const { unzipSync } = await import('fflate');
      const [file] = Object.values(unzipSync(Buffer.from(contents, 'base64')));
      return Buffer.from(file!);
    },
    clear: async () => void (await sendCommand(driver, 'DELETE', '/se/files')),
  };
}

export async function uploadToGrid(driver: WebDriver, file: string): Promise<string> {
  const { zipSync } = await import('fflate');
  const zipped = Buffer.from(zipSync({ [path.basename(file)]: await readFile(file) })).toString('base64');
  return (await sendCommand(driver, 'POST', '/se/file', { file: zipped })) as string;
}
