import { types } from 'node:util';
import { targetOf } from '../../browser/context/subject.js';
import type { Locator } from '../../browser/locator.js';
import { asUsers } from '../../browser/steps/command.js';
import { CommandError } from '../../browser/steps/errors.js';
import { NotYet, Wait, type WaitOptions } from '../../browser/waiting/wait.js';
import type { FieldState, FormState } from '../../injected/protocol.js';
import { addSecret } from '../../log/secrets.js';
import { pause } from '../../support/real-time.js';
import { enter } from './enter.js';
import { FieldHandle } from './field-handle.js';
import { assign, type Assignment, findField, isPlainObject, keyOf, putAt, unknownField } from './keys.js';
import { confirmAll, type Entered } from './stay.js';
import type { FieldMapping, FormWidget } from './types.js';
import { choicesIn, hasOptions, optionFor, type Spelling, valueOf } from './values.js';

const LOOK_AGAIN_MS = 25;

export type Mappings = Record<string, string | FieldMapping | FormWidget | undefined>;
export type Entry = Assignment | { path: string[]; widget: FormWidget; value: unknown };

/** What a Form knows: how keys map to fields, what the fields first held, and the words that `fill` used. */
export class FormModel {
  readonly #firstFields = new Map<string, FieldState>();
  #firstOfWidgets?: Entry[];
  readonly #spellings = new Map<string, Spelling & { path: string[] }>();

  constructor(
    readonly root: Locator,
    private readonly mappings: () => Mappings,
  ) {}

  get widgets(): [string, FormWidget][] {
    return Object.entries(this.mappings()).filter(
      (entry): entry is [string, FormWidget] => typeof entry[1] === 'object' && 'read' in entry[1],
    );
  }

  /** Gives what `use` makes of the form's state, trying again while it throws `NotYet`. Without `ifGone`, it waits for the form. */
  look<T>(use: (state: FormState) => T | Promise<T>, options?: WaitOptions, ifGone?: () => T): Promise<T> {
    const wait = new Wait(targetOf(this.root)!, options);
    const without = this.widgets.flatMap(([, widget]) => (targetOf(widget) ? [targetOf(widget)!.query] : []));
    return wait.until(async () => {
      const frameQuery = (await wait.route()).at(-1)!;
      if (ifGone && (await wait.ask(frameQuery, { kind: 'read', what: 'count' })).value !== 1) return ifGone();
      const world = wait.target.userContext.engine.worldFor([frameQuery.query, ...without].flat());
      const state = (await wait.ask({ ...frameQuery, world }, { kind: 'form', without })).value as FormState;
      for (const field of state.fields) {
        if (field.isSecret) addSecret(field.value as string);
        if (!this.#firstFields.has(keyOf(field.path))) this.#firstFields.set(keyOf(field.path), field);
      }
      try {
        return await use(state);
      } catch (error) {
        if (error instanceof NotYet) await pause(LOOK_AGAIN_MS);
        throw error;
      }
    });
  }

  /** Where each value of an entity goes, after conversion. */
  async entries({ fields }: FormState, entity: unknown): Promise<Entry[]> {
    if (typeof entity !== 'object' || entity === null || Array.isArray(entity))
      throw new CommandError(['the values must be an object, with a key for each field']);
    const entries: Entry[] = [];
    for (const [key, value] of Object.entries(entity) as [string, unknown][]) {
      const widget = this.widgets.find(([name]) => name === key)?.[1];
      const mapping = widget ? undefined : this.#mapping(key);
      if (widget || value === undefined) entries.push({ path: [key], widget: widget!, value });
      else if (!mapping) entries.push(...assign(fields, [key], value));
      else
        entries.push({
          path: [key],
          field: this.field(fields, key),
          value: await asUsers(() => (mapping.toField && !types.isRegExp(value) ? mapping.toField(value) : value)),
        });
    }
    return entries;
  }

  field(fields: FieldState[], key: string): FieldState {
    const path = [this.#mapping(key)?.field ?? key];
    const field = findField(fields, path);
    if (!field) throw unknownField(fields, path);
    return field;
  }

  /** The keys that a field goes by in `read` and `errors`. */
  pathOf(field: FieldState, fields: FieldState[]): string[] {
    const mapped = Object.keys(this.mappings()).find(
      (key) => this.#mapping(key) && findField(fields, [this.#mapping(key)!.field ?? key]) === field,
    );
    return mapped ? [mapped] : (this.#spellings.get(keyOf(field.path))?.path ?? field.path);
  }

  async read({ fields }: FormState): Promise<object> {
    const entity = {};
    for (const field of fields.filter(({ isShown, isInWidget }) => isShown && !isInWidget)) {
      const path = this.pathOf(field, fields);
      const value = valueOf(field, this.#spellings.get(keyOf(field.path)));
      const mapping = this.#mapping(keyOf(path));
      putAt(entity, path, await asUsers(() => (mapping?.fromField ? mapping.fromField(value as never) : value)));
    }
    const ofWidgets = await this.#readWidgets();
    this.#firstOfWidgets ??= ofWidgets;
    for (const { path, value } of ofWidgets) putAt(entity, path, value);
    return entity;
  }

  async write(entries: Entry[], options?: WaitOptions): Promise<void> {
    this.#firstOfWidgets ??= await this.#readWidgets();
    const entered: Entered[] = [];
    for (const entry of entries) {
      if ('widget' in entry) {
        await asUsers(() => entry.widget.fill(entry.value));
        continue;
      }
      const outcome = await enter(new FieldHandle(this, entry.field.path, options), entry.value);
      this.#noteSpelling(entry, outcome.field);
      entered.push(outcome);
    }
    await confirmAll(this, entered, options);
  }

  /** In the form's order, so that a field comes back before those that depend on it. */
  async reset(): Promise<void> {
    const current = (first: FieldState) =>
      this.look(({ fields }) => fields.find(({ path }) => keyOf(path) === keyOf(first.path)));
    for (const { path } of await this.look(({ fields }) => fields)) {
      const first = this.#firstFields.get(keyOf(path))!;
      const now = await current(first);
      // A file that was there at first has no path to choose it by.
      if (
        !now?.isShown ||
        !now.isEnabled ||
        now.isInWidget ||
        (first.kind === 'file' && choicesIn(first.value).length > 0)
      )
        continue;
      await enter(new FieldHandle(this, now.path), valueOf(first));
    }
    await this.write(this.#firstOfWidgets ?? []);
    this.#spellings.clear();
  }

  #noteSpelling({ path, value }: Assignment, field: FieldState): void {
    const byValue = hasOptions(field) && choicesIn(value).some((choice) => optionFor(field, choice)?.label !== choice);
    this.#spellings.set(keyOf(field.path), { path, byValue, asList: Array.isArray(value) });
  }

  async #readWidgets(): Promise<Entry[]> {
    const entries: Entry[] = [];
    for (const [key, widget] of this.widgets)
      entries.push({ path: [key], widget, value: await asUsers(() => widget.read()) });
    return entries;
  }

  #mapping(key: string): FieldMapping | undefined {
    const mapping = Object.hasOwn(this.mappings(), key) ? this.mappings()[key] : undefined;
    if (typeof mapping === 'string') return { field: mapping };
    return isPlainObject(mapping) && !('read' in mapping) ? mapping : undefined;
  }
}
