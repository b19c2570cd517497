// Keys of a US keyboard, by the names that KeyboardEvent.key gives them.

export interface KeyInfo {
  key: string;
  code: string;
  keyCode: number;
  /** What the key types. */
  text?: string;
  needsShift?: boolean;
  /** How WebDriver and BiDi name it. */
  w3c: string;
}

// name: [keyCode, W3C code point, code if it is not the name]
const NAMED: Record<string, [number, number, string?]> = {
  Backspace: [8, 0xe003],
  Tab: [9, 0xe004],
  Enter: [13, 0xe006],
  Shift: [16, 0xe008, 'ShiftLeft'],
  Control: [17, 0xe009, 'ControlLeft'],
  Alt: [18, 0xe00a, 'AltLeft'],
  Pause: [19, 0xe00b],
  Escape: [27, 0xe00c],
  PageUp: [33, 0xe00e],
  PageDown: [34, 0xe00f],
  End: [35, 0xe010],
  Home: [36, 0xe011],
  ArrowLeft: [37, 0xe012],
  ArrowUp: [38, 0xe013],
  ArrowRight: [39, 0xe014],
  ArrowDown: [40, 0xe015],
  Insert: [45, 0xe016],
  Delete: [46, 0xe017],
  Meta: [91, 0xe03d, 'MetaLeft'],
  ...Object.fromEntries(Array.from({ length: 12 }, (_, at) => [`F${at + 1}`, [112 + at, 0xe031 + at]])),
};

// [plain and shifted character, code, keyCode]
const TYPING: [string, string, number][] = [
  [' ', 'Space', 32],
  [';:', 'Semicolon', 186],
  ['=+', 'Equal', 187],
  [',<', 'Comma', 188],
  ['-_', 'Minus', 189],
  ['.>', 'Period', 190],
  ['/?', 'Slash', 191],
  ['`~', 'Backquote', 192],
  ['[{', 'BracketLeft', 219],
  ['\\|', 'Backslash', 220],
  [']}', 'BracketRight', 221],
  ['\'"', 'Quote', 222],
  ...Array.from(')!@#$%^&*(', (shifted, digit): [string, string, number] => [
    `${digit}${shifted}`,
    `Digit${digit}`,
    48 + digit,
  ]),
  ...Array.from('ABCDEFGHIJKLMNOPQRSTUVWXYZ', (upper): [string, string, number] => [
    upper.toLowerCase() + upper,
    `Key${upper}`,
    upper.charCodeAt(0),
  ]),
];

export const KEY_NAMES = Object.keys(NAMED);
export const MODIFIERS = ['Alt', 'Control', 'Meta', 'Shift'];

/** `key` is one of `KEY_NAMES`, or one character. */
export function keyInfo(key: string, isShiftHeld = false): KeyInfo {
  if (Object.hasOwn(NAMED, key)) {
    const [keyCode, w3c, code = key] = NAMED[key]!;
    return { key, code, keyCode, w3c: String.fromCharCode(w3c), text: key === 'Enter' ? '\r' : undefined };
  }
  const [characters = key, code = '', keyCode = 0] = TYPING.find(([each]) => each.includes(key)) ?? [];
  const typed = isShiftHeld && code ? characters.at(-1)! : key;
  return { key: typed, code, keyCode, text: typed, w3c: key, needsShift: code !== '' && typed === characters[1] };
}

// The rest of selenium-webdriver's `Key`, from U+E018 on. The number pad's keys count as the characters that they type.
const KEYPAD = ';=0123456789*+,-./';
const OTHER_W3C_KEYS: Record<string, string> = { '\ue007': 'Enter', '\ue00d': ' ' };

/** The name of the key for one of WebDriver's private-use characters. */
export function keyFromW3c(character: string): string | undefined {
  const code = character.charCodeAt(0);
  return KEY_NAMES.find((name) => NAMED[name]![1] === code) ?? OTHER_W3C_KEYS[character] ?? KEYPAD[code - 0xe018];
}
