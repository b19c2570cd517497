import { statSync } from 'node:fs';
import { type Frame, unlessGone, type World } from '../../channel/channel.js';
import { isChromium } from '../../session/capabilities.js';
import { functionSource } from '../../support/function-source.js';
import { newHold } from '../context/engine.js';
import { type UploadFile, uploadPaths } from '../context/files.js';
import { press } from '../input/pointer.js';
import { CommandError } from '../steps/errors.js';
import { notYet } from '../waiting/after.js';
import type { Wait } from '../waiting/wait.js';
import { type ChooserWatch, watchChooser } from './file-chooser.js';

const WATCH = 'window.__selenautChooser';
const FOLDER_SIZE = 'window.__selenautFolderSize';

export async function upload(wait: Wait, files: UploadFile[]): Promise<void> {
  const { userContext } = wait.target;
  const paths = uploadPaths(files, userContext.settings.root, userContext.channel.session.scratch);
  const isFolder = statSync(paths[0]!).isDirectory();
  const { settings } = userContext.channel.session;
  if (isFolder && settings.grid) throw new CommandError(['a Grid takes only single files, not a folder']);
  // Firefox's driver refuses one, and WebKit's passes it on as an empty file.
  if (isFolder && !isChromium(settings)) throw new CommandError(['only Chromium can be given a folder']);
  const field = await wait.until(async () => {
    const frameQuery = (await wait.route()).at(-1)!;
    const { id, expression } = newHold();
    const { value } = await wait.ask(frameQuery, { kind: 'hold', as: 'upload', id, files: paths.length, isFolder });
    if (value === 'opener') return undefined;
    await frameQuery.frame.setFiles(isFolder ? counting(expression) : expression, frameQuery.world, paths);
    return frameQuery;
  });
  if (!field) await answerChooser(wait, paths, isFolder);
  else if (isFolder) await awaitFolder(wait, field.frame, field.world);
}

/** The field, which notes how many files it gets before the page can take them out of it. */
function counting(field: string): string {
  const note = `() => (${FOLDER_SIZE} = field.files.length)`;
  return `((field) => (${FOLDER_SIZE} = 0, field?.addEventListener('input', ${note}, { once: true, capture: true }), field))(${field})`;
}

/** A browser lists the folder only after it has answered. */
function awaitFolder(wait: Wait, frame: Frame, world: World): Promise<void> {
  return wait.until(async () => {
    // A page that has gone on by itself has had the files.
    if ((await wait.answered(frame.run(`'' + ${FOLDER_SIZE}`, world))) === '0')
      notYet('the page got no file: the folder is empty');
  });
}

async function answerChooser(wait: Wait, paths: string[], isFolder: boolean): Promise<void> {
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
    if ((opened === 'folder') !== isFolder)
      throw new CommandError([`its file chooser takes ${isFolder ? 'files, not a folder' : 'a folder, not files'}`]);
    if (opened === 'single' && paths.length > 1) throw new CommandError(['its file chooser takes one file only']);
    const field = `${WATCH}.field()`;
    await wait.answered(frame.setFiles(isFolder ? counting(field) : field, 'page', paths));
    if (isFolder) await awaitFolder(wait, frame, 'page');
  } finally {
    await wait.answered(frame.run(`${WATCH}?.stop() ?? ''`, 'page').catch(unlessGone));
  }
}
