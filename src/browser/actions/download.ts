import { saveFile } from '../context/files.js';
import type { Target } from '../context/target.js';
import { type Action, after } from '../waiting/after.js';
import type { WaitOptions } from '../waiting/wait.js';

export interface Download {
  /** As the browser would save it. */
  name: string;
  data: Buffer;
  text(): string;
  /** A relative path starts at the project root. Gives the full path. */
  saveAs(path: string): Promise<string>;
}

export async function download(target: Target, action: Action, options?: WaitOptions): Promise<Download> {
  const { context, settings } = target.userContext;
  const next = await context.watchDownloads();
  const timeout = options?.timeout ?? settings.navigationTimeout;
  const { name, data } = await after(target, action, { timeout }, 'no download was completed', next);
  return { name, data, text: () => data.toString(), saveAs: (file) => saveFile(settings.root, file, data) };
}
