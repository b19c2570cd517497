import type { Dialog, DialogAnswer } from '../channel/channel.js';

export type DialogKind = 'alert' | 'confirm' | 'prompt';

export interface AnsweredDialog extends Dialog {
  answer: DialogAnswer;
}

/** In Selenese a dialog never blocks: it is answered at once, as was set beforehand, and queued to be read. */
export class DialogQueue {
  readonly unread: AnsweredDialog[] = [];
  /** For the next confirmation or prompt. */
  next: Partial<Record<DialogKind, DialogAnswer>> = {};

  answer(dialog: Dialog): DialogAnswer {
    if (dialog.type === 'beforeunload') return { accept: true };
    const kind = dialog.type ?? (this.next.prompt ? 'prompt' : 'confirm');
    const answer = this.next[kind] ?? { accept: kind !== 'prompt' };
    delete this.next[kind];
    this.unread.push({ ...dialog, answer });
    return answer;
  }

  /** Plain WebDriver does not tell a dialog's kind, so there it is of any. */
  first(kind: DialogKind): AnsweredDialog | undefined {
    return this.unread.find(({ type = kind }) => type === kind);
  }

  take(kind: DialogKind): AnsweredDialog | undefined {
    const dialog = this.first(kind);
    if (dialog) this.unread.splice(this.unread.indexOf(dialog), 1);
    return dialog;
  }
}
