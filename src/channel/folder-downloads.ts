import type { DownloadFolder } from '../session/session.js';
import type { DownloadedFile } from './channel.js';

export async function watchFolder(folder: DownloadFolder): Promise<() => Promise<DownloadedFile | undefined>> {
  // Emptied first, so that an earlier file is not taken for the new one, and the new one keeps its name.
  await folder.clear();
  return async () => {
    const [name] = await folder.list();
    return name === undefined ? undefined : { name, data: await folder.read(name) };
  };
}
