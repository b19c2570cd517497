import type { DownloadedFile } from '../channel.js';
import { downloadPath, type DownloadProgress, finishedDownload } from '../socket-downloads.js';
import type { CdpChannel } from './channel.js';
import type { CdpContext } from './context.js';
import type { CdpEvent } from './protocol.js';

const FOLDER = 'selenaut-downloads';
const STATES = { inProgress: 'running', completed: 'complete', canceled: 'broken' } as const;

export class CdpDownloads {
  #seen = new Map<string, DownloadProgress>();
  /** The warm contexts that allow downloads. */
  readonly #watched = new Set<CdpContext>();

  constructor(private readonly channel: CdpChannel) {}

  onEvent(event: CdpEvent): void {
    if (event.method === 'Browser.downloadWillBegin') {
      const { guid, suggestedFilename, url } = event.params;
      // No event tells of a download's request, though its answer may be cached.
      if (url.startsWith('http')) for (const { footprint } of this.#watched) footprint?.missesAnswers();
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
    if (context.footprint) this.#watched.add(context);
    const seen = (this.#seen = new Map<string, DownloadProgress>());
    return () => finishedDownload([...seen.values()][0], session, () => context.newTab());
  }

  /** Makes the context treat downloads as a new one does. */
  async reset(context: CdpContext): Promise<void> {
    if (!this.#watched.delete(context)) return;
    if ([...this.#seen.values()].some(({ state }) => state === 'running'))
      context.footprint?.cannotUndo('left a download running');
    // Other contexts may still need the events.
    const behavior = { behavior: 'default', browserContextId: context.id, eventsEnabled: true } as const;
    await this.channel.send('Browser.setDownloadBehavior', behavior);
  }

  forget(context: CdpContext): void {
    this.#watched.delete(context);
  }
}
