import { withoutCommands } from './workflow-commands.js';

/** Spells out the characters that would move the cursor, recolour or reorder a terminal. Keeps `\n` and `\t`. */
export function printable(text: string): string {
  return withoutCommands(text).replace(/(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}
