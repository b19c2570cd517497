// A trace's time: a slider under a strip of pictures, and a button that plays it at its real speed.
import type { TraceData } from '../pages/trace-page.js';
import { byId, make } from './dom.js';

const FILM_FRAMES = 14;

export class Timeline {
  readonly #slider = byId<HTMLInputElement>('time');
  readonly #button = byId('play');
  #request?: number;

  /** `onTime` hears where the user, or the playing, has moved it. */
  constructor(
    private readonly data: TraceData,
    private readonly onTime: (ms: number) => void,
  ) {
    this.#slider.addEventListener('input', () => {
      this.pause();
      this.#move(this.#slider.valueAsNumber);
    });
    this.#button.addEventListener('click', () => (this.isPlaying ? this.pause() : this.#play()));
    byId('filmstrip').append(...this.#film());
  }

  get isPlaying(): boolean {
    return this.#request !== undefined;
  }

  get ms(): number {
    return this.#slider.valueAsNumber;
  }

  set ms(ms: number) {
    this.#slider.valueAsNumber = ms;
    this.#slider.ariaValueText = `${(ms / 1000).toFixed(2)} s`;
  }

  pause(): void {
    if (this.#request === undefined) return;
    cancelAnimationFrame(this.#request);
    this.#request = undefined;
    this.#button.ariaPressed = 'false';
    this.onTime(this.ms);
  }

  #move(ms: number): void {
    this.ms = ms;
    this.onTime(ms);
  }

  #play(): void {
    const { durationMs, steps } = this.data;
    const isAtEnd = this.ms >= (steps.at(-1)?.startMs ?? durationMs);
    const began = performance.now() - (isAtEnd ? 0 : this.ms);
    const turn = () => {
      this.#request = requestAnimationFrame(turn);
      this.#move(Math.min(durationMs, performance.now() - began));
      if (this.ms >= durationMs) this.pause();
    };
    this.#button.ariaPressed = 'true';
    turn();
  }

  /** Evenly spaced in time, so that each lies above its place on the slider. */
  #film(): HTMLElement[] {
    const { steps, images, failure, durationMs } = this.data;
    const taken = steps
      .flatMap(({ after, startMs, durationMs }) =>
        after?.image === undefined ? [] : { ms: startMs + durationMs, image: after.image },
      )
      .sort((a, b) => a.ms - b.ms);
    if (taken.length === 0) return [];
    if (failure?.image !== undefined) taken.push({ ms: durationMs, image: failure.image });
    return Array.from({ length: FILM_FRAMES }, (_, at) => {
      const ms = (durationMs * (at + 1)) / FILM_FRAMES;
      const frame = taken.findLast((each) => each.ms <= ms) ?? taken[0]!;
      const onclick = () => {
        this.pause();
        this.#move(frame.ms - 1);
      };
      return make('img', { src: images[frame.image], alt: `At ${(ms / 1000).toFixed(2)} s`, onclick });
    });
  }
}
