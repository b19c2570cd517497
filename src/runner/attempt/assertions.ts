// The assertions that an attempt makes, each once, however often a loop or a wait repeats it.
import { types } from 'node:util';
import { callSite } from '../../browser/steps/command.js';
import type { AssertionNote } from '../../browser/steps/step.js';
import { formatItems } from '../../log/logger.js';
import { redact } from '../../log/secrets.js';
import { normalizeText } from '../../report/changes/normalize.js';
import type { Assertion, Attempt } from '../../report/model.js';
import { positionIn, sourceLines } from '../../report/source-code.js';
import { digest } from '../../support/digest.js';
import { userFrames } from '../../support/stack.js';
import type { AttemptListener } from './listener.js';
import type { AttemptRecorder } from './recorder.js';

const MOST_KEPT = 300;
// Each costs a stack, which a loop of plain assertions would feel.
const MOST_HEARD = 2000;
const MOST_VALUES = 1000;
const LONGEST_TITLE = 200;

export class Assertions implements AttemptListener {
  /** By the user's lines that led to it. */
  readonly #notes = new Map<string, AssertionNote & { source?: string }>();
  #heard = 0;

  constructor(private readonly recorder: AttemptRecorder) {}

  note(note: AssertionNote): void {
    if (++this.#heard > MOST_HEARD) return;
    const places = userFrames((note.site ?? callSite()).stack, this.recorder.host.settings.root).map(
      ({ place }) => place,
    );
    // Chai makes some assertions of others, and its own verdict comes last.
    if (places.length > 0 && this.#notes.size < MOST_KEPT)
      this.#notes.set(places.join(), { ...note, source: places[0] });
  }

  finishing(attempt: Attempt): void {
    const files = new Map<string, string[] | undefined>();
    const lineAt = (source: string | undefined) => {
      const { file = '', line = 0 } = positionIn(source) ?? {};
      if (!files.has(file)) files.set(file, sourceLines(this.recorder.host.settings.root, file, attempt.steps));
      return files.get(file)?.[line - 1]?.trim() ?? '';
    };
    const assertions = [...this.#notes.values()].map(
      ({ title, subject, check, wanted, isLoose, source }): Assertion => {
        const written = redact(title ?? lineAt(source));
        const values = valuesIn(wanted);
        return {
          title: written.slice(0, LONGEST_TITLE),
          source,
          field: /^[\w$]+\.[\w$]+(?=.* \()/.exec(subject ?? '')?.[0],
          subject: keyOf(subject ?? written.replace(/\)\s*\.(to|not|is|that)\b.*/, '')),
          check,
          wanted: values.length > 0 ? keyOf(values.join('\n')) : '',
          size: values.length,
          ...((isLoose || values.some((value) => types.isRegExp(value))) && { isLoose: true }),
        };
      },
    );
    if (assertions.length > 0) attempt.assertions = assertions;
  }
}

function keyOf(text: string): string {
  return digest(normalizeText(redact(text)), 5);
}

/** The texts, numbers and patterns in it, without the options that only say how long to wait. */
function valuesIn(wanted: unknown): (string | RegExp)[] {
  const values: (string | RegExp)[] = [];
  const add = (value: unknown, depth: number) => {
    if (values.length >= MOST_VALUES || value === undefined || typeof value === 'function') return;
    if (types.isRegExp(value)) values.push(value);
    else if (typeof value !== 'object' || value === null) values.push(formatItems([value]));
    else if (depth < 5 && !ArrayBuffer.isView(value))
      for (const [key, { value: inner }] of Object.entries(Object.getOwnPropertyDescriptors(value)))
        if (key !== 'timeout' && !(key === 'length' && Array.isArray(value))) add(inner, depth + 1);
  };
  add(wanted, 0);
  return values;
}
