import { readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import type { DownloadedFile } from '../channel.js';
import type { CdpChannel } from './channel.js';
import type { CdpContext } from './context.js';
import type { CdpEvent } from './protocol.js';

interface Download {
  guid: string;
  name: string;
  state: 'inProgress' | 'completed' | 'canceled';
}

const READ_AS_BASE64 = `new Promise((resolve, reject) => {
  const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result.replace(/^[^,]*,?/, '')), onerror: () => reject(reader.error) });
  reader.readAsDataURL(field.files[0]);
})`;

export class CdpDownloads {
  #seen: Download[] = [];

  constructor(private readonly channel: CdpChannel) {}

  onEvent(event: CdpEvent): void {
    if (event.method === 'Browser.downloadWillBegin') {
      this.#seen.push({ guid: event.params.guid, name: event.params.suggestedFilename, state: 'inProgress' });
    } else if (event.method === 'Browser.downloadProgress') {
      const download = this.#seen.find(({ guid }) => guid === event.params.guid);
      if (download) download.state = event.params.state;
    }
  }

  async watch(context: CdpContext): Promise<() => Promise<DownloadedFile | undefined>> {
    const { scratch, capabilities } = this.channel.session;
    // On another machine, the profile is the one folder known to be writable, and the driver removes it afterwards.
    const { userDataDir } = (capabilities.chrome ?? capabilities.msedge ?? {}) as { userDataDir?: string };
    const base = scratch ?? userDataDir;
    if (!base) throw new Error('The browser did not say where its profile is, so there is nowhere to save a download.');
    const paths = base.includes('\\') ? path.win32 : path.posix;
    const downloadPath = paths.join(base, 'selenaut-downloads');
    await this.channel.send('Browser.setDownloadBehavior', {
      behavior: 'allowAndName',
      browserContextId: context.id,
      downloadPath,
      eventsEnabled: true,
    });
    const seen: Download[] = (this.#seen = []);
    return async () => {
      const [download] = seen;
      if (download?.state === 'canceled') throw new Error(`the download of ${download.name} broke off`);
      if (download?.state !== 'completed') return undefined;
      const file = paths.join(downloadPath, download.guid);
      return {
        name: download.name,
        data: scratch ? await readFile(file).finally(() => rm(file)) : await readThroughBrowser(context, file),
      };
    };
  }
}

/** Works on any Grid, whether or not it manages downloads. */
async function readThroughBrowser(context: CdpContext, file: string): Promise<Buffer> {
  const tab = await context.newTab();
  try {
    const expression = `field = Object.assign(document.createElement('input'), { type: 'file' })`;
    const { objectId } = (await tab.main.send('Runtime.evaluate', { expression })).result;
    await tab.main.send('DOM.setFileInputFiles', { objectId, files: [file] });
    return Buffer.from(await tab.mainFrame.run(READ_AS_BASE64, 'page'), 'base64');
  } finally {
    await tab.close();
  }
}
