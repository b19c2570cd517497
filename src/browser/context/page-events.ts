import { EventEmitter } from 'node:events';
import type { ContextListener, Dialog, DialogAnswer, Tab } from '../../channel/channel.js';
import type { Exchange } from '../../channel/exchanges.js';
import type { LogLevel } from '../../log/logger.js';
import { realNow } from '../../support/real-time.js';

const MOST_PAGE_ERRORS = 100;

export interface PageError {
  text: string;
  /** When the channel told of it. */
  at: number;
  id?: string;
}

export interface DialogPlan {
  answer: DialogAnswer;
  seen?: Dialog;
}

/** What happens in one user's pages. It keeps their errors and answers their dialogs. */
export class PageEvents
  extends EventEmitter<{
    /** A line for the report. */
    log: [level: LogLevel, source: string, text: string];
    console: [text: string, tab?: Tab];
    request: [exchange: Exchange];
    requestFailed: [text: string];
  }>
  implements ContextListener
{
  #pageErrors: PageError[] = [];
  #answerUnplanned?: (dialog: Dialog) => DialogAnswer;
  readonly #dialogPlans = new Set<DialogPlan>();
  readonly #strayDialogs: string[] = [];

  get expectsDialog(): boolean {
    return [...this.#dialogPlans].some(({ seen }) => !seen);
  }

  /** The uncaught errors since the last call. */
  takePageErrors(): PageError[] {
    return this.#pageErrors.splice(0);
  }

  /** The messages of the dialogs that nobody had asked for, since the last call. */
  takeStrayDialogs(): string[] {
    return this.#strayDialogs.splice(0);
  }

  /** For the next dialog. Gives the function that withdraws the plan. */
  planDialog(plan: DialogPlan): () => void {
    this.#dialogPlans.add(plan);
    return () => this.#dialogPlans.delete(plan);
  }

  /** Takes over the dialogs that no `acceptDialog` or `dismissDialog` is waiting for. */
  answerUnplannedDialogs(answer: (dialog: Dialog) => DialogAnswer): void {
    this.#answerUnplanned = answer;
  }

  pageError(text: string, id?: string): void {
    if (this.#pageErrors.length < MOST_PAGE_ERRORS) this.#pageErrors.push({ text, id, at: realNow() });
  }

  pageErrorWithdrawn(id: string): void {
    this.#pageErrors = this.#pageErrors.filter((error) => error.id !== id);
  }

  console(level: LogLevel, text: string, tab?: Tab): void {
    this.emit('console', text, tab);
    this.emit('log', level, 'console', text);
  }

  requested(exchange: Exchange): void {
    this.emit('request', exchange);
  }

  requestFailed(text: string): void {
    this.emit('requestFailed', text);
    this.emit('log', 'warn', 'network', text);
  }

  dialog(dialog: Dialog): DialogAnswer {
    const plan = [...this.#dialogPlans].find(({ seen }) => !seen);
    if (plan) plan.seen = dialog;
    const answer = plan?.answer ?? this.#answerUnplanned?.(dialog) ?? { accept: dialog.type === 'beforeunload' };
    const isStray = !plan && !this.#answerUnplanned && !answer.accept;
    if (isStray) this.#strayDialogs.push(dialog.message);
    const text = `${answer.accept ? 'Accepted' : 'Dismissed'} ${dialog.type ?? 'dialog'} ${JSON.stringify(dialog.message)}`;
    this.emit('log', isStray ? 'warn' : 'info', 'dialog', text);
    return answer;
  }
}
