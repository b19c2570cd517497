import readline from 'node:readline';
import { printable } from '../log/printable.js';
import { uiLink } from '../runner/attempt/ui-link.js';
import { complete } from './evaluator.js';

/** Where the console gets its lines, and shows its answers. */
export interface Prompt {
  /** Takes Ctrl-C while a command runs. */
  onInterrupt?: () => void;
  /** `undefined` at the end of the input. */
  next(sign: string): Promise<string | undefined>;
  show(text: string): void;
  /** The console has closed, for now. */
  rest(): void;
}

export const UI_PROMPT: Prompt = {
  next() {
    uiLink.send({ type: 'prompt' });
    return new Promise((resolve) => (uiLink.onLine = resolve));
  },
  show: (text) => uiLink.send({ type: 'said', text }),
  rest: () => uiLink.send({ type: 'resumed' }),
};

/** Lines from standard input. One for the process, so that none is lost between two stops of a debugger. */
export class TerminalPrompt implements Prompt {
  onInterrupt?: () => void;
  readonly #lines: AsyncIterator<string, undefined>;
  readonly #terminal = readline.createInterface({ input: process.stdin, output: process.stdout, completer: complete });
  #isClosed = false;

  constructor() {
    this.#lines = this.#terminal[Symbol.asyncIterator]();
    this.#terminal.on('close', () => (this.#isClosed = true));
    // A terminal in raw mode sends no signal by itself, and a worker's run is its parent's to end.
    this.#terminal.on('SIGINT', () =>
      this.onInterrupt ? this.onInterrupt() : process.kill(process.send ? process.ppid : process.pid, 'SIGINT'),
    );
  }

  async next(sign: string): Promise<string | undefined> {
    if (this.#terminal.terminal && !this.#isClosed) {
      this.#terminal.setPrompt(sign);
      this.#terminal.prompt();
    }
    return (await this.#lines.next()).value;
  }

  show(text: string): void {
    console.log(printable(text));
  }

  /** Until the next line is asked for, the terminal is the shell's kind again. */
  rest(): void {
    if (!this.#terminal.terminal || this.#isClosed) return;
    this.#terminal.pause();
    process.stdin.setRawMode(false);
    this.#terminal.once('resume', () => process.stdin.setRawMode(true));
  }
}
