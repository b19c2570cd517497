import { looksSecret } from '../log/secret-names.js';
import { addSecret } from '../log/secrets.js';

// WebDriver's code points, which both dialects use for keys.
const KEY_POINTS: Record<string, [number, string]> = {
  BACKSPACE: [0xe003, 'Backspace'],
  BKSP: [0xe003, 'Backspace'],
  BACK_SPACE: [0xe003, 'Backspace'],
  TAB: [0xe004, 'Tab'],
  RETURN: [0xe006, 'Enter'],
  ENTER: [0xe007, 'Enter'],
  SHIFT: [0xe008, 'Shift'],
  CONTROL: [0xe009, 'Control'],
  CTRL: [0xe009, 'Control'],
  ALT: [0xe00a, 'Alt'],
  PAUSE: [0xe00b, 'Pause'],
  ESCAPE: [0xe00c, 'Escape'],
  ESC: [0xe00c, 'Escape'],
  SPACE: [0xe00d, ' '],
  PAGE_UP: [0xe00e, 'PageUp'],
  PGUP: [0xe00e, 'PageUp'],
  PAGE_DOWN: [0xe00f, 'PageDown'],
  PGDN: [0xe00f, 'PageDown'],
  END: [0xe010, 'End'],
  HOME: [0xe011, 'Home'],
  LEFT: [0xe012, 'ArrowLeft'],
  UP: [0xe013, 'ArrowUp'],
  RIGHT: [0xe014, 'ArrowRight'],
  DOWN: [0xe015, 'ArrowDown'],
  INSERT: [0xe016, 'Insert'],
  INS: [0xe016, 'Insert'],
  DELETE: [0xe017, 'Delete'],
  DEL: [0xe017, 'Delete'],
  SEMICOLON: [0xe018, ';'],
  EQUALS: [0xe019, '='],
  MULTIPLY: [0xe024, '*'],
  MUL: [0xe024, '*'],
  ADD: [0xe025, '+'],
  PLUS: [0xe025, '+'],
  SEPARATOR: [0xe026, ','],
  SEP: [0xe026, ','],
  SUBTRACT: [0xe027, '-'],
  MINUS: [0xe027, '-'],
  DECIMAL: [0xe028, '.'],
  PERIOD: [0xe028, '.'],
  DIVIDE: [0xe029, '/'],
  DIV: [0xe029, '/'],
  META: [0xe03d, 'Meta'],
  COMMAND: [0xe03d, 'Meta'],
};
for (let n = 0; n < 10; n++) KEY_POINTS[`NUMPAD${n}`] = KEY_POINTS[`N${n}`] = [0xe01a + n, String(n)];
for (let n = 1; n <= 12; n++) KEY_POINTS[`F${n}`] = [0xe030 + n, `F${n}`];

const BUILT_IN: Record<string, string> = {
  nbsp: '\u00a0',
  space: ' ',
  ...Object.fromEntries(
    Object.entries(KEY_POINTS).map(([name, [point]]) => [`KEY_${name}`, String.fromCharCode(point)]),
  ),
};

/** The key that a character of `sendKeys` stands for. */
export function keyOf(character: string): string {
  return character === '\n'
    ? 'Enter'
    : (Object.values(KEY_POINTS).find(([point]) => point === character.charCodeAt(0))?.[1] ?? character);
}

/** Whether a cell's text is known only when its command runs. */
export function isComputed(cell: string): boolean {
  return /\$\{|^javascript\{/.test(cell);
}

/** An unknown `${name}` stays as written. `${user.name}` and `${list[0]}` reach into a value. */
export function substitute(text: string, variables: Record<string, unknown>): string {
  return text.replace(/\$\{([^{}]+)\}/g, (written, name: string) => {
    const own = valueAt(variables, name);
    const value = own !== undefined ? own : Object.hasOwn(BUILT_IN, name) ? BUILT_IN[name] : fromEnvironment(name);
    // eslint-disable-next-line @typescript-eslint/no-base-to-string
    return value === undefined ? written : String(value);
  });
}

/** `${env.NAME}`, which keeps a password out of the file. */
function fromEnvironment(path: string): string | undefined {
  const name = /^env\.(\w+)$/.exec(path)?.[1];
  if (!name) return undefined;
  const value = process.env[name];
  if (value === undefined) throw new Error(`set ${name} in the environment or in .env`);
  if (looksSecret(name)) addSecret(value);
  return value;
}

export function valueAt(variables: Record<string, unknown>, path: string): unknown {
  if (Object.hasOwn(variables, path)) return variables[path];
  const parts = path.split(/[.[\]]+/).filter(Boolean);
  return parts.reduce<unknown>(
    (value, key) => (value && Object.hasOwn(value, key) ? (value as Record<string, unknown>)[key] : undefined),
    parts.length > 1 ? variables : undefined,
  );
}
