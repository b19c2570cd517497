// Downloads for channels that hear when one ends. They work on any Grid, whether or not it manages downloads.
import { readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import type { Session } from '../session/session.js';
import type { DownloadedFile, Frame, Tab } from './channel.js';

export interface DownloadProgress {
  name: string;
  state: 'running' | 'complete' | 'broken';
  /** On the browser's machine. */
  file?: string;
}

export interface FileReaderTab extends Pick<Tab, 'close'> {
  readonly mainFrame: Frame & { setRemoteFiles(expression: string, world: 'page', files: string[]): Promise<void> };
}

const FILE_FIELD = `(window.field = document.body.appendChild(Object.assign(document.createElement('input'), { type: 'file' })))`;
const READ_AS_BASE64 = `new Promise((resolve, reject) => {
  const reader = new FileReader();
  reader.onload = () => resolve(reader.result.replace(/^[^,]*,?/, ''));
  reader.onerror = () => reject(reader.error);
  reader.readAsDataURL(field.files[0]);
})`;

/** On another machine, the profile is the one folder known to be writable, and the driver removes it afterwards. */
export function downloadPath({ scratch, capabilities }: Session, ...parts: string[]): string {
  const { userDataDir } = (capabilities.chrome ?? capabilities.msedge ?? {}) as { userDataDir?: string };
  const base = scratch ?? userDataDir ?? (capabilities['moz:profile'] as string | undefined);
  if (!base) throw new Error('The browser did not say where its profile is, so there is nowhere to save a download.');
  return (base.includes('\\') ? path.win32 : path.posix).join(base, ...parts);
}

export async function finishedDownload(
  download: DownloadProgress | undefined,
  session: Session,
  newTab: () => Promise<FileReaderTab>,
): Promise<DownloadedFile | undefined> {
  if (download?.state === 'broken') throw new Error(`the download of ${download.name} broke off`);
  if (download?.state !== 'complete' || !download.file) return undefined;
  const { name, file } = download;
  if (session.scratch) return { name, data: await readFile(file).finally(() => rm(file, { force: true })) };
  const tab = await newTab();
  try {
    await tab.mainFrame.setRemoteFiles(FILE_FIELD, 'page', [file]);
    return { name, data: Buffer.from(await tab.mainFrame.run(READ_AS_BASE64, 'page'), 'base64') };
  } finally {
    await tab.close();
  }
}
