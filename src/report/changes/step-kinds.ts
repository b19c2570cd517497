// A result has only a step's title to tell what it does.
import type { Step } from '../model.js';

/** It gives what the page has at that moment, and waits for no value. */
export function isRead({ title }: Pick<Step, 'title'>): boolean {
  return /^(read|count|list|look at|find|measure|get) /.test(title);
}

export function isAction(step: Pick<Step, 'title'>): boolean {
  return !isRead(step) && !step.title.startsWith('expect ');
}
