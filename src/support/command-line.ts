/** A command to copy into this platform's shell. */
export function commandLine(words: string[]): string {
  const quoted = (word: string) =>
    process.platform === 'win32' ? `"${word.replaceAll('"', '\\"')}"` : `'${word.replaceAll("'", "'\\''")}'`;
  return words.map((word) => (/^[\w./:=,@+-]+$/.test(word) ? word : quoted(word))).join(' ');
}

/** `{ job: 'shop' }` is `--job shop`. */
export function flagWords(flags: Record<string, string> = {}, ...without: string[]): string[] {
  return Object.entries(flags).flatMap(([name, value]) => (without.includes(name) ? [] : [`--${name}`, value]));
}
