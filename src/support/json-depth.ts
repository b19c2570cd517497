import { SetupError } from './errors.js';

const DEEPEST = 200;

/** Parsers and printers call themselves at each level, and would run out of stack. */
export function checkJsonDepth(text: string, name: string): void {
  let [depth, isQuoted] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const sign = text[at];
    if (isQuoted && sign === '\\') at++;
    else if (sign === '"') isQuoted = !isQuoted;
    else if (sign === '\n') isQuoted = false;
    else if (isQuoted) continue;
    else if (sign === ']' || sign === '}') depth--;
    else if ((sign === '[' || sign === '{') && ++depth > DEEPEST)
      throw new SetupError(`${name} has lists or objects nested more than ${DEEPEST} deep.`);
  }
}
