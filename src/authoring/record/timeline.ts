// What the pages have told, as the steps of a test.
import type { Dialog } from '../../channel/channel.js';
import type { Deed, Located, Message } from '../../injected/recorder/messages.js';
import { realNow } from '../../support/real-time.js';

// A window or dialog that comes this soon after a deed is taken for its effect.
const EFFECT_MS = 3000;

export interface DeedStep {
  type: 'deed';
  deed: Deed;
  frames: Located[];
  target: Located;
  /** The window that it opened. */
  opens?: number;
  dialog?: Dialog;
}

/** `window` counts from 0, and `url` is that of its top document. */
export type Step = { window: number; url: string } & (DeedStep | { type: 'open' | 'reload' | 'arrive' | 'newWindow' });

interface Window {
  number: number;
  url: string;
  isLeaving?: boolean;
  /** The frame elements of each document, by the path to that document. */
  frames: Map<string, (Located | null)[]>;
}

export class Timeline {
  readonly steps: Step[] = [];
  readonly #windows = new Map<object, Window>();
  #lastDeed?: { step: Step & DeedStep; at: number };

  /** `startUrl` is what was asked for, which may redirect. */
  constructor(
    private readonly startUrl: string,
    private readonly warn: (text: string) => void,
  ) {}

  /** `tab` is any object that stands for the window. */
  take(message: Message, tab: object): void {
    const isNew = !this.#windows.has(tab);
    if (isNew && message.frames.length > 0) return;
    const window = this.#windows.get(tab) ?? this.#adopt(tab, message.url);
    if (message.type === 'frames') return void window.frames.set(message.frames.join(), message.children);
    if (message.type === 'leaving') return void (window.isLeaving = true);
    if (message.type === 'load') {
      if (!isNew && !message.isCaused && !window.isLeaving)
        this.steps.push({
          type: message.how === 'reload' ? 'reload' : 'open',
          window: window.number,
          url: (window.url = message.url),
        });
      window.isLeaving = false;
    }
    if (message.frames.length === 0) this.#arrive(window, message.url);
    if (message.type === 'deed') this.#addDeed(window, message);
  }

  takeDialog(dialog: Dialog): void {
    const step = this.#cause();
    if (step && !step.dialog) step.dialog = dialog;
    else this.warn(`The dialog ${JSON.stringify(dialog.message)} was accepted, and is not in the recording.`);
  }

  #cause(): (Step & DeedStep) | undefined {
    return this.#lastDeed && realNow() - this.#lastDeed.at < EFFECT_MS ? this.#lastDeed.step : undefined;
  }

  #adopt(tab: object, url: string): Window {
    const number = this.#windows.size;
    const opener = this.#cause();
    const window = { number, url: number === 0 ? this.startUrl : url, frames: new Map() };
    if (opener && opener.opens === undefined) opener.opens = number;
    else
      this.steps.push(
        ...(number === 0 ? ['open' as const] : (['newWindow', 'open'] as const)).map((type) => ({
          type,
          window: number,
          url: window.url,
        })),
      );
    this.#windows.set(tab, window);
    return window;
  }

  #arrive(window: Window, url: string): void {
    if (screenOf(url) === screenOf(window.url)) return;
    const last = this.steps.at(-1);
    // A page that only passes the visitor on may be gone before a test sees it.
    if (last?.type === 'arrive' && last.window === window.number) this.steps.pop();
    this.steps.push({ type: 'arrive', window: window.number, url: (window.url = url) });
  }

  #addDeed(window: Window, { deed, target, frames: path }: Extract<Message, { type: 'deed' }>): void {
    const frames = path.map((index, depth) => window.frames.get(path.slice(0, depth).join())?.[index]);
    if (!frames.every((frame) => frame !== undefined && frame !== null))
      return this.warn(`A step on ${target.locator} is not in the recording: its frame could not be named.`);
    const step: Step & DeedStep = { type: 'deed', window: window.number, url: window.url, deed, frames, target };
    const where = (each: typeof step) => JSON.stringify([each.window, each.frames, each.target.portable]);
    const replaces = (...types: Deed['type'][]) => {
      const last = this.steps.at(-1);
      return (
        last?.type === 'deed' &&
        types.includes(last.deed.type) &&
        where(last) === where(step) &&
        !last.dialog &&
        !last.opens &&
        this.steps.pop()
      );
    };
    if (deed.type === 'fill' || deed.type === 'fillSecret')
      while (replaces('fill', 'fillSecret', 'click', 'doubleClick'));
    if (deed.type === 'select') replaces('select');
    if (deed.type === 'doubleClick' && replaces('click')) replaces('click');
    this.steps.push(step);
    this.#lastDeed = deed.type.startsWith('assert') ? undefined : { step, at: realNow() };
  }
}

/** What tells one screen from another: no query, and no fragment but a route. */
export function screenOf(address: string): string {
  const url = URL.parse(address);
  if (!url || !/^(https?|file):$/.test(url.protocol)) return 'about:blank';
  return `${url.protocol}//${url.host}${url.pathname}${/^#!?\/./.test(url.hash) ? url.hash.replace(/\?.*/, '') : ''}`;
}

/** The environment variable that stands for a password: `NEW_PASSWORD` for the field "New password". */
export function variableFor({ name }: Located): string {
  const words: string[] =
    name
      .normalize('NFKD')
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .toUpperCase()
      .match(/[A-Z][A-Z\d]*/g) ?? [];
  return [...words, ...(words.includes('PASSWORD') ? [] : ['PASSWORD'])].join('_');
}

export function variablesIn(steps: Step[]): string[] {
  return [
    ...new Set(
      steps.flatMap((step) =>
        step.type === 'deed' && step.deed.type === 'fillSecret' ? [variableFor(step.target)] : [],
      ),
    ),
  ];
}
