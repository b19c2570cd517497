import { unlessGone } from '../../channel/channel.js';
import { functionSource } from '../../support/function-source.js';
import { newHold } from '../context/engine.js';
import { type UploadFile, uploadPaths } from '../context/files.js';
import { press } from '../input/pointer.js';
import { CommandError } from '../steps/errors.js';
import { notYet } from '../waiting/after.js';
import type { Wait } from '../waiting/wait.js';
import { type ChooserWatch, watchChooser } from './file-chooser.js';

const WATCH = 'window.__selenautChooser';

export async function upload(wait: Wait, files: UploadFile[]): Promise<void> {
  const { userContext } = wait.target;
  const paths = uploadPaths(files, userContext.settings.root, userContext.channel.session.scratch);
  const isField = await wait.until(async () => {
    const stop = (await wait.route()).at(-1)!;
    const { id, expression } = newHold();
    const { value } = await wait.ask(stop, { kind: 'hold', as: 'upload', id, files: paths.length });
    if (value === 'opener') return false;
    await stop.frame.setFiles(expression, stop.world, paths);
    return true;
  });
  if (!isField) await answerChooser(wait, paths);
}

async function answerChooser(wait: Wait, paths: string[]): Promise<void> {
  const frame = await wait.until(async () => {
    const { frame: own } = (await wait.route()).at(-1)!;
    await wait.answered(own.run(`(${WATCH} = ${functionSource(watchChooser)}(), '')`, 'page'));
    return own;
  });
  try {
    await press(wait, { button: 'left', presses: 1, modifiers: [] });
    const opened = await wait.until(async () => {
      const state = await wait.answered(frame.run(`${WATCH}?.opened ?? 'nothing'`, 'page'));
      return state === 'nothing'
        ? notYet('it was clicked, and opened no file chooser')
        : (state as ChooserWatch['opened']);
    });
    if (opened === 'picker') throw new CommandError(['it calls showOpenFilePicker(), which no driver can answer']);
    if (opened === 'single' && paths.length > 1) throw new CommandError(['its file chooser takes one file only']);
    await wait.answered(frame.setFiles(`${WATCH}.field()`, 'page', paths));
  } finally {
    await wait.answered(frame.run(`${WATCH}?.stop() ?? ''`, 'page').catch(unlessGone));
  }
}
