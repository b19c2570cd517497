import readline from 'node:readline';
import { complete } from './evaluator.js';

/** Lines from standard input. One for the process, so that none is lost between two stops of a debugger. */
export class Prompt {
  /** Takes Ctrl-C while a command runs. */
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

  /** `undefined` at the end of the input. */
  async next(sign: string): Promise<string | undefined> {
    if (this.#terminal.terminal && !this.#isClosed) {
      this.#terminal.setPrompt(sign);
      this.#terminal.prompt();
    }
    return (await this.#lines.next()).value;
  }

  /** Until the next line is asked for, the terminal is the shell's kind again. */
  rest(): void {
    if (!this.#terminal.terminal || this.#isClosed) return;
    this.#terminal.pause();
    process.stdin.setRawMode(false);
    this.#terminal.once('resume', () => process.stdin.setRawMode(true));
  }
}
