// Follows selectWindow and selectFrame, so that each statement can name its window or frame.
import type { Row } from '../model.js';
import type { Method } from './method.js';
import { asNumber, notNative } from './values.js';

export const SELECTS = /^(select(Frame|Window|PopUp)|deselectPopUp|storeWindowHandle)/i;

export const windowVariable = (handle: string) => `\0${handle.startsWith('win_ser_') ? 'popup ' : ''}${handle} window`;

export function selectionStatements(method: Method, { command, target, line, step }: Row): string[] | undefined {
  const { selected, group } = method;
  if (!SELECTS.test(command)) return undefined;
  if (group.fallbacks.hasSelection(method.script)) notNative();
  if (command === 'storeWindowHandle') {
    if (group.pass.handles.has(target) && group.pass.handles.get(target) !== selected.window) notNative();
    group.pass.handles.set(target, selected.window);
  } else if (command === 'selectWindow') {
    const handle = /^handle=\$\{([^{}]+)\}$/.exec(target)?.[1] ?? (target.startsWith('win_ser_') ? target : '');
    const isMain = target === 'win_ser_local' || (method.dialect !== 'ide' && /^(|null|name=null)$/.test(target));
    if (!isMain && !group.pass.handles.has(handle)) notNative();
    method.selected = { window: group.pass.handles.get(handle), frames: [] };
  } else if (command !== 'selectFrame') notNative();
  else if (/^relative=(top|parent|up)$/.test(target))
    method.selected = { ...selected, frames: target === 'relative=top' ? [] : selected.frames.slice(0, -1) };
  else {
    const index = /^index=(.+)$/.exec(target)?.[1];
    const element = index
      ? `${method.scope}.find('iframe, frame').nth(${asNumber(method.value(index))})`
      : method.element(target);
    // A table may be written on one line, so the depth tells a frame from the one around it.
    const name = `\0frame ${method.name} ${line} ${step} ${selected.frames.length}`;
    const statements = method.write(name, { code: `${method.scope}.frame(${element})`, type: 'Scope' });
    method.selected = { ...selected, frames: [...selected.frames, name] };
    return statements;
  }
  return [];
}
