// Keeps a recording's file up to date, so that nothing is lost however the recording ends.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { writeAtomically } from '../../support/atomic-file.js';
import { SetupError } from '../../support/errors.js';
import { readBytes } from '../../support/text-file.js';
import { SourceFile } from '../source/source-file.js';
import { sideOf } from './side.js';
import { addRecording, callableTest, type SpecOptions, testClassIn } from './spec.js';
import type { Step } from './timeline.js';

export class RecordingOutput {
  readonly #file: string;
  /** What the test is added to. */
  #base: Buffer = Buffer.alloc(0);
  #written?: Buffer;
  #savedSteps = '';

  /** It refuses a spec that no test can be added to, before anything is recorded. */
  constructor(
    private readonly out: string,
    private readonly options: SpecOptions & { appends: boolean },
  ) {
    this.#file = path.resolve(out);
    if (!options.appends) return;
    if (!existsSync(out)) throw new SetupError(`${out} does not exist, so there is nothing to append to.`);
    this.#written = this.#base = readBytes(out, out);
    testClassIn(this.#spec(), options);
  }

  /** Whether the test comes by itself to where the recording began. */
  get canRepeatStart(): boolean {
    return (
      !this.options.after || (!this.out.endsWith('.side') && callableTest(this.#spec(), this.options) !== undefined)
    );
  }

  /** Until the end, the spec holds its new page objects itself, and no other file is touched. */
  async save(steps: Step[]): Promise<void> {
    const state = JSON.stringify(steps);
    if (state !== this.#savedSteps) await this.#write(steps, false);
    this.#savedSteps = state;
  }

  /** Gives the files that it has written. */
  async finish(steps: Step[]): Promise<string[]> {
    await this.save(steps);
    return [...(this.options.editsPages ? await this.#write(steps, true) : []), this.out];
  }

  #spec(): SourceFile {
    const { settings, found } = this.options.known.index;
    return new SourceFile(this.#file, settings.root, found.files, this.#base);
  }

  async #write(steps: Step[], editsPages: boolean): Promise<string[]> {
    const { out } = this;
    if (out.endsWith('.side'))
      return writeAtomically(out, sideOf(steps, path.basename(out).replace(/\..*/, ''))).then(() => []);
    // What someone has saved meanwhile is kept.
    const present = this.options.appends && existsSync(out) ? readBytes(out, out) : undefined;
    if (present && !present.equals(this.#written!)) this.#base = present;
    const spec = this.#spec();
    const others = addRecording(spec, steps, { ...this.options, editsPages });
    // All must parse before any is written.
    const contents = [...others, spec].map((file) => [file, file.bytes()] as const);
    for (const [{ file, name }, bytes] of contents) await writeAtomically(file, bytes, name);
    this.#written = contents.at(-1)![1];
    return others.map(({ name }) => name);
  }
}
