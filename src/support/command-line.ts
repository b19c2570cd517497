/** A command to copy into this platform's shell. */
export function commandLine(words: string[]): string {
  const quoted = (word: string) =>
    process.platform === 'win32' ? `"${word.replaceAll('"', '\\"')}"` : `'${word.replaceAll("'", "'\\''")}'`;
  return words.map((word) => (/^[\w./:=,@+-]+$/.test(word) ? word : quoted(word))).join(' ');
}
