/** A control of your own: a component with these two methods, such as another `Form`. */
export interface FormWidget<Value = unknown> {
  read(): Promise<Value>;
  fill(value: Value): Promise<void>;
  /** Throws for a value of the wrong kind, before any field is changed. */
  check?(value: unknown): void | Promise<void>;
}

export interface FieldMapping<Value = unknown> {
  /** The field's name or label, with dots between groups. Default: the key. */
  field?: string;
  toField?(value: Value): unknown;
  fromField?(value: never): Value;
}

/** For each key that is not simply a field: the field's name or label, a conversion, or a widget. */
export type FormFields<T> = { [K in keyof T]?: string | FieldMapping<T[K]> | FormWidget<T[K]> };

/** Any part of an entity, at any depth. */
export type FormValues<T> = {
  [K in keyof T]?: T[K] extends readonly unknown[] ? T[K] : T[K] extends object ? FormValues<T[K]> : T[K];
};
