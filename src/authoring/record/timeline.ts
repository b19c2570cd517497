// What the pages have told, as the steps of a test.
import type { Dialog } from '../../channel/channel.js';
import type { Deed, Located, Message, Screen } from '../../injected/recorder/messages.js';
import { realNow } from '../../support/real-time.js';
import { screenOf } from '../page-index/paths.js';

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

/** `window` counts from 0, and `url` and `screen` are those of its top document. */
export type Step = { window: number; url: string; screen: Screen } & (
  DeedStep | { type: 'open' | 'reload' | 'arrive' | 'newWindow' } | { type: 'note'; text: string }
);

interface Window {
  number: number;
  url: string;
  /** What has been seen at this address. Its steps share it, and so learn of what shows only later. */
  screen: Screen;
  isLeaving?: boolean;
  /** The frame elements of each document, by the path to that document. */
  frames: Map<string, (Located | null)[]>;
}

export class Timeline {
  readonly steps: Step[] = [];
  readonly #windows = new Map<object, Window>();
  #lastDeed?: { step: Step & DeedStep; at: number };

  /** `startUrl` is what was asked for, which may redirect. Without one, the window is where a test has left it. */
  constructor(
    private readonly startUrl: string | undefined,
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
        this.#moveTo(window, message.how === 'reload' ? 'reload' : 'open', message.url);
      window.isLeaving = false;
    }
    if (message.frames.length === 0) this.#arrive(window, message.url);
    if (message.type === 'screen') {
      // A modal dialog hides what was visible a moment ago, and the page is still the same.
      const { screen } = window;
      screen.ready = [...new Set([...screen.ready, ...message.screen.ready])];
      if (message.screen.pathData.length > screen.pathData.length) screen.pathData = message.screen.pathData;
    }
    if (message.type === 'deed') this.#addDeed(window, message);
  }

  takeDialog(dialog: Dialog): void {
    const step = this.#cause();
    if (step && !step.dialog) step.dialog = dialog;
    else this.#note(`the dialog ${JSON.stringify(dialog.message)}, which was accepted`);
  }

  /** For the end, since a later step may yet take the place of such a one. */
  warnOfUnrecorded(): void {
    for (const step of this.steps)
      if (step.type === 'deed' && step.deed.type === 'unrecorded')
        this.warn(`Not recorded: ${step.deed.what}, on ${step.target.name}.`);
  }

  #note(what: string): void {
    const text = `Not recorded: ${what}.`;
    this.warn(text);
    this.steps.push({ type: 'note', text, window: 0, url: '', screen: { ready: [], pathData: [] } });
  }

  #moveTo(window: Window, type: 'open' | 'reload' | 'arrive', url: string): void {
    if (screenOf(url) !== screenOf(window.url)) window.screen = { ready: [], pathData: [] };
    window.url = url;
    this.steps.push({ type, window: window.number, url, screen: window.screen });
  }

  #cause(): (Step & DeedStep) | undefined {
    return this.#lastDeed && realNow() - this.#lastDeed.at < EFFECT_MS ? this.#lastDeed.step : undefined;
  }

  #adopt(tab: object, url: string): Window {
    const number = this.#windows.size;
    const opener = this.#cause();
    const screen = { ready: [], pathData: [] };
    const window = { number, url: number === 0 ? (this.startUrl ?? url) : url, screen, frames: new Map() };
    const isResumed = this.startUrl === undefined && number === 0;
    if (opener && opener.opens === undefined) opener.opens = number;
    else if (!isResumed)
      for (const type of number === 0 ? (['open'] as const) : (['newWindow', 'open'] as const))
        this.steps.push({ type, window: number, url: window.url, screen });
    this.#windows.set(tab, window);
    return window;
  }

  #arrive(window: Window, url: string): void {
    if (screenOf(url) === screenOf(window.url)) return;
    const last = this.steps.at(-1);
    // A page that only passes the visitor on may be gone before a test sees it.
    if (last?.type === 'arrive' && last.window === window.number) this.steps.pop();
    this.#moveTo(window, 'arrive', url);
  }

  #addDeed(window: Window, { deed, target, frames: path }: Extract<Message, { type: 'deed' }>): void {
    const frames = path.map((index, depth) => window.frames.get(path.slice(0, depth).join())?.[index]);
    if (!frames.every((frame) => frame !== undefined && frame !== null))
      return this.#note(`a step on ${target.name}, since its frame could not be named`);
    if (target.suggestion.length === 0) return this.#note(`a step on ${target.name}, since no locator finds it`);
    const step: Step & DeedStep = {
      type: 'deed',
      window: window.number,
      url: window.url,
      screen: window.screen,
      deed,
      frames,
      target,
    };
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
    if (deed.type === 'fill') {
      const absorbed: Deed['type'][] = ['fill', 'click', 'doubleClick', 'unrecorded'];
      for (let last = replaces(...absorbed); last; last = replaces(...absorbed))
        if (last.type === 'deed' && last.deed.type === 'fill') deed.hadText = last.deed.hadText;
    }
    if (deed.type === 'select') replaces('select');
    if (deed.type === 'doubleClick' || deed.type === 'upload') replaces('click');
    this.steps.push(step);
    this.#lastDeed = deed.type.startsWith('assert') ? undefined : { step, at: realNow() };
  }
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
        step.type === 'deed' && step.deed.type === 'fill' && step.deed.value === undefined
          ? [variableFor(step.target)]
          : [],
      ),
    ),
  ];
}
