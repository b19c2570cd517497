// The files that Selenaut itself attaches to an attempt. Reports know them only through this table.
import type { Attachment } from './model.js';

interface AttachmentFacts {
  /** Its `name` in results.json, which must stay the same in every release. */
  name: string;
  fileName: string;
  /** A failure's text gives its path after this label. */
  label?: string;
  /** The report links to it with this text. */
  link?: string;
}

const KINDS = {
  screenshot: { name: 'screenshot', fileName: 'failure.png', label: 'screenshot' },
  // As text, so that opening it from the report runs none of the page's scripts.
  source: { name: 'page source', fileName: 'failure-source.txt', label: 'source' },
  outline: { name: 'outline', fileName: 'failure-outline.txt' },
  video: { name: 'video', fileName: 'video.mp4', label: 'video', link: 'Video' },
  trace: { name: 'trace', fileName: 'trace.html', label: 'trace', link: 'Trace' },
  failureText: { name: 'failure', fileName: 'failure.txt', label: 'as text', link: 'As text' },
} satisfies Record<string, AttachmentFacts>;

export type AttachmentKind = keyof typeof KINDS;

export const ATTACHMENT_KINDS: Record<AttachmentKind, AttachmentFacts> = KINDS;

/** The last of that kind, since a test may attach a "screenshot" of its own before the failure's is taken. */
export function attachmentOf(attachments: Attachment[], kind: AttachmentKind): Attachment | undefined {
  return attachments.findLast(({ name }) => name === KINDS[kind].name);
}

/** The attachments whose kind has this caption, in the order of the table. */
export function captioned(attachments: Attachment[], caption: 'label' | 'link'): [text: string, file: Attachment][] {
  return Object.entries(ATTACHMENT_KINDS).flatMap(([kind, facts]): [string, Attachment][] => {
    const [text, file] = [facts[caption], attachmentOf(attachments, kind as AttachmentKind)];
    return text && file ? [[text, file]] : [];
  });
}

export function isKnownKind({ name }: Attachment): boolean {
  return Object.values(KINDS).some((kind) => kind.name === name);
}
