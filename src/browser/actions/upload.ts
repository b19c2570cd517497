import { newHold } from '../context/engine.js';
import { existingFiles } from '../context/files.js';
import type { Wait } from '../waiting/wait.js';

export async function upload(wait: Wait, files: string[]): Promise<void> {
  const paths = existingFiles(files, wait.target.user.settings.root);
  await wait.until(async () => {
    const stop = (await wait.route()).at(-1)!;
    const { id, expression } = newHold();
    await wait.ask(stop, { kind: 'hold', as: 'upload', id, files: paths.length });
    await stop.frame.setFiles(expression, stop.world, paths);
  });
}
