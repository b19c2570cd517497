// Joins forms and tables to `browser` and `expect`, which lie below them.
import './assertions.js';
import { registerWidgetChooser } from '../browser/actions/select.js';
import type { LocatorInput } from '../browser/context/target.js';
import type { Locator } from '../browser/locator.js';
import { Scope } from '../browser/scope.js';
import type { AssertionOptions } from '../expect/types.js';
import type { ComponentClass } from './component.js';
import { enter } from './form/enter.js';
import { FieldHandle } from './form/field-handle.js';
import { Form } from './form/form.js';
import { Table } from './table.js';

declare module '../browser/scope.js' {
  interface Scope {
    form<T extends object = Record<string, unknown>>(locator: LocatorInput | Locator): Form<T>;
    table<Header extends string = string>(locator: LocatorInput | Locator): Table<Header>;
  }
}

declare module '../expect/types.js' {
  interface ElementAssertion {
    /** That a form's fields hold these values. Other fields may hold anything. A list is for a select. */
    values(wanted: object, options?: AssertionOptions): Promise<void>;
    /** That no field of a form has an error. */
    valid(options?: AssertionOptions): Promise<void>;
    /** A table's rows, in order, or some of them after `contain`. Other columns may hold anything. */
    rows(wanted: Record<string, string | RegExp>[], options?: AssertionOptions): Promise<void>;
  }
}

for (const [name, type] of Object.entries<ComponentClass>({ form: Form, table: Table })) {
  Object.defineProperty(Scope.prototype, name, {
    value(this: Scope, locator: LocatorInput | Locator) {
      return new type(typeof locator === 'object' && 'find' in locator ? locator : this.find(locator));
    },
  });
}

registerWidgetChooser(async (select, { path, labels }, options) => {
  const { formModel } = new Form((select as Locator).part({ strategy: 'form:around', value: '' }, 'its form'));
  const handle = new FieldHandle(formModel, path, options);
  await enter(handle, (await handle.look()).isMultiple ? labels : labels[0]);
});
