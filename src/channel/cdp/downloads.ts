import type { DownloadedFile } from '../channel.js';
import { downloadPath, type DownloadProgress, finishedDownload } from '../socket-downloads.js';
import type { CdpChannel } from './channel.js';
import type { CdpContext } from './context.js';
import type { CdpEvent } from './protocol.js';

const FOLDER = 'selenaut-downloads';
const STATES = { inProgress: 'running', completed: 'complete', canceled: 'broken' } as const;

export class CdpDownloads {
  #seen = new Map<string, DownloadProgress>();

  constructor(private readonly channel: CdpChannel) {}

  onEvent(event: CdpEvent): void {
    if (event.method === 'Browser.downloadWillBegin') {
      const { guid, suggestedFilename } = event.params;
      this.#seen.set(guid, {
        name: suggestedFilename,
        state: 'running',
        file: downloadPath(this.channel.session, FOLDER, guid),
      });
    } else if (event.method === 'Browser.downloadProgress') {
      const download = this.#seen.get(event.params.guid);
      if (download) download.state = STATES[event.params.state];
    }
  }

  async watch(context: CdpContext): Promise<() => Promise<DownloadedFile | undefined>> {
    const { send, session } = this.channel;
    await send('Browser.setDownloadBehavior', {
      behavior: 'allowAndName',
      browserContextId: context.id,
      downloadPath: downloadPath(session, FOLDER),
      eventsEnabled: true,
    });
    const seen = (this.#seen = new Map<string, DownloadProgress>());
    return () => finishedDownload([...seen.values()][0], session, () => context.newTab());
  }
}
