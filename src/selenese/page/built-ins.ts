// In Core, a user extension changed the built-ins of Core's own window. Here they are the application's, so the changes
// are in force only during a command, and not while an event has the application's code running.

type Members = Map<PropertyKey, PropertyDescriptor>;

const TYPES = [Object, Array, String, Number, Boolean, Function, Date, RegExp];
const HOLDERS: object[] = [...TYPES, ...TYPES.map(({ prototype }) => prototype as object), Math, JSON];
const CALLING_THE_PAGE: [object, string[]][] = [
  [EventTarget.prototype, ['dispatchEvent']],
  [HTMLElement.prototype, ['click', 'focus', 'blur']],
  [HTMLFormElement.prototype, ['requestSubmit', 'reset']],
];
const { defineProperty, deleteProperty, getOwnPropertyDescriptor, ownKeys } = Reflect;

const changes = new Map<object, Members>();
/** The page's own members, while the extensions' are in force. */
let saved: Map<object, Members> | undefined;

export function withExtensionBuiltIns<T>(work: () => T): T {
  const restores = CALLING_THE_PAGE.flatMap(([holder, names]) =>
    names.map((name) => {
      const original = getOwnPropertyDescriptor(holder, name)!;
      const value = function (this: unknown, ...args: unknown[]) {
        return withPageBuiltIns(() => Reflect.apply(original.value as () => unknown, this, args) as unknown);
      };
      defineProperty(holder, name, { ...original, value });
      return () => defineProperty(holder, name, original);
    }),
  );
  enter();
  try {
    return work();
  } finally {
    leave();
    for (const restore of restores) restore();
  }
}

export function withPageBuiltIns<T>(work: () => T): T {
  if (!saved) return work();
  leave();
  try {
    return work();
  } finally {
    enter();
  }
}

function membersOf(holder: object): Members {
  const members: Members = new Map();
  for (const key of ownKeys(holder)) members.set(key, getOwnPropertyDescriptor(holder, key)!);
  return members;
}

function enter(): void {
  saved = new Map();
  for (const holder of HOLDERS) saved.set(holder, membersOf(holder));
  for (const [holder, members] of changes) for (const [key, member] of members) defineProperty(holder, key, member);
}

function leave(): void {
  for (const [holder, own] of saved!) {
    for (const [key, member] of membersOf(holder)) {
      const original = own.get(key);
      if (original && Object.is(original.value, member.value) && original.get === member.get) continue;
      changes.set(holder, (changes.get(holder) ?? (new Map() as Members)).set(key, member));
      if (original) defineProperty(holder, key, original);
      else deleteProperty(holder, key);
    }
  }
  saved = undefined;
}
