// What a suite has given mochawesome's addContext.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { formatItems } from '../log/logger.js';
import type { AttemptRecorder } from '../runner/attempt/recorder.js';
import { isFile } from '../support/text-file.js';

/** Images become attachments, and the rest lines of the log. */
export function recordContext(context: unknown, recorder: AttemptRecorder): void {
  for (const item of [context ?? []].flat() as unknown[]) {
    const { title, value } =
      typeof item === 'string' ? { title: undefined, value: item } : (item as { title?: string; value: unknown });
    const image = typeof value === 'string' ? imageOf(value, recorder.host.settings.root) : undefined;
    if (image) recorder.attach(title ?? 'context', image.data, `${title ?? 'context'}.${image.kind}`);
    else recorder.log('info', 'context', formatItems(title === undefined ? [value] : [`${title}:`, value]));
  }
}

function imageOf(value: string, root: string): { data: Buffer; kind: string } | undefined {
  const [, type, base64] = /^data:image\/(png|jpeg);base64,(.*)$/s.exec(value) ?? [];
  if (base64) return { data: Buffer.from(base64, 'base64'), kind: type === 'png' ? 'png' : 'jpg' };
  const kind = /^[^\n]{1,1000}\.(png|jpg)$/.exec(value)?.[1];
  // A path is a link from mochawesome's own report.
  const file = kind && [path.resolve(root, 'mochawesome-report', value), path.resolve(root, value)].find(isFile);
  return file ? { data: readFileSync(file), kind } : undefined;
}
