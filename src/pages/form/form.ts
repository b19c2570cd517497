import { uploadPaths } from '../../browser/context/files.js';
import { targetOf } from '../../browser/context/subject.js';
import type { Locator } from '../../browser/locator.js';
import { asUsers, command } from '../../browser/steps/command.js';
import { notYet } from '../../browser/waiting/after.js';
import { Wait, type WaitOptions } from '../../browser/waiting/wait.js';
import type { FormState } from '../../injected/protocol.js';
import { checkKeys } from '../../support/nearest.js';
import { Component } from '../component.js';
import { partOf } from './field-handle.js';
import { keyOf } from './keys.js';
import { type Entry, FormModel } from './model.js';
import type { FormFields, FormValues } from './types.js';
import { checkKind, checkOptions, choicesIn, holds } from './values.js';

/** A whole form as one entity. A key is a field's name, or its label: "First Name" is `firstName`. */
export class Form<T extends object = Record<string, unknown>> extends Component {
  declare readonly fields?: FormFields<T>;
  /** @internal */
  readonly formModel = new FormModel(this.root, () => this.fields ?? {});

  /** Fills in these fields, in this order. It checks every key and value before it changes any, and that each value stays. */
  fill(entity: FormValues<T>, options?: WaitOptions): Promise<void> {
    return this.#do('fill in', async () => this.formModel.write(await this.#plan(entity, options), options));
  }

  /** The visible fields. One that `fill` has set comes back in the words that `fill` used. */
  read(): Promise<T> {
    return this.#do('read', async () => this.formModel.read(await this.#state()) as Promise<T>);
  }

  /** Puts back what the fields held when this object first looked at them. */
  reset(): Promise<void> {
    return this.#do('reset', () => this.formModel.reset());
  }

  /** What the browser would submit, as URL parameters: `name=Milk+jug&tags=eco`. */
  serialize(): Promise<string> {
    return this.#do('serialize', async () => {
      await this.#state();
      const { value } = await new Wait(targetOf(this.root)!).reach({ kind: 'parameters' });
      return new URLSearchParams(value as [string, string][]).toString();
    });
  }

  /** Clicks the submit button. Without one, it presses Enter, or else asks the form to submit itself. */
  submit(): Promise<void> {
    return this.#do('submit', async () => {
      const { fields } = await this.#state();
      const button = this.root.part({ strategy: 'form:submit', value: '' }, 'its submit button');
      if ((await button.count()) > 0) return button.click();
      // Enter submits only a form that has a single line of text.
      const lines = fields.filter(
        ({ kind, type }) =>
          kind === 'number' || (kind === 'text' && /^(text|search|email|password|url|tel)$/.test(type)),
      );
      if (lines.length === 1 && lines[0]!.isShown) return partOf(this.root, lines[0]!).press('Enter');
      await this.root.evaluate((form) => {
        if (form.localName !== 'form') throw new Error('it is no <form>, and has no submit button');
        HTMLFormElement.prototype.requestSubmit.call(form);
      });
    });
  }

  /** The message of each invalid field, by its key, with dots between groups. */
  errors(): Promise<Record<string, string>> {
    return this.#do('read the errors of', async () => errorsOf(this.formModel, await this.#state()));
  }

  isRequired(key: (keyof T & string) | (string & {})): Promise<boolean> {
    return this.#do(`look at ${key} in`, () =>
      this.formModel.look(({ fields }) => this.formModel.field(fields, key).isRequired),
    );
  }

  isEnabled(key: (keyof T & string) | (string & {})): Promise<boolean> {
    return this.#do(`look at ${key} in`, () =>
      this.formModel.look(({ fields }) => this.formModel.field(fields, key).isEnabled),
    );
  }

  #state(): Promise<FormState> {
    return this.formModel.look((state) =>
      state.fields.some(({ isShown }) => isShown) || this.formModel.widgets.length > 0
        ? state
        : notYet('it shows no field'),
    );
  }

  #plan(entity: unknown, options?: WaitOptions): Promise<Entry[]> {
    if (options !== undefined) checkKeys(options, ['timeout']);
    return this.formModel.look(async (state) => {
      const entries = (await this.formModel.entries(state, entity)).filter(({ value }) => value !== undefined);
      for (const entry of entries) {
        if ('widget' in entry) {
          await (entry.widget instanceof Form
            ? entry.widget.#plan(entry.value)
            : asUsers(() => entry.widget.check?.(entry.value)));
          continue;
        }
        const { field, value } = entry;
        checkKind(entry);
        if (field.kind === 'radios' || field.kind === 'checkboxes') checkOptions(field, value);
        if (field.kind === 'file' && !holds(field, value) && choicesIn(value).length > 0)
          uploadPaths(choicesIn(value) as string[], targetOf(this.root)!.userContext.settings.root);
      }
      return entries;
    }, options);
  }

  #do<R>(verb: string, work: () => Promise<R>): Promise<R> {
    return command(`${verb} ${this.root.toString()}`, work, { target: targetOf(this.root) });
  }
}

/** @internal */
export function errorsOf(model: FormModel, { fields }: FormState): Record<string, string> {
  return Object.fromEntries(
    fields.flatMap((field) => (field.error ? [[keyOf(model.pathOf(field, fields)), field.error]] : [])),
  );
}

/** @internal */
export function modelOf(value: Locator | { root: Locator }): FormModel {
  return (value instanceof Form ? value : new Form('root' in value ? value.root : value)).formModel;
}
