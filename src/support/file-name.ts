/** One path segment that is safe on every file system, whatever the text. */
export function safeFileName(text: string): string {
  const plain = text
    .normalize('NFC')
    .replace(/[^\p{L}\p{N}_.-]+/gu, '-')
    .replace(/^[.-]+|[.-]+$/g, '');
  const short = Array.from(plain).slice(0, 60).join('') || 'unnamed';
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(short) ? `_${short}` : short;
}

/** A name that is cut short may end in a dot, and Windows' programs cannot open such a folder. */
export function safeFolderName(text: string): string {
  return safeFileName(text).replace(/\.+$/, '');
}
