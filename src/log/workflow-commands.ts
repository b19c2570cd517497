// GitHub Actions obeys lines of a job's output that look like commands, and a page's text must not become one.

export function isOnGitHub(): boolean {
  return process.env.GITHUB_ACTIONS === 'true';
}

/** The runner looks for `::` at the start of a line, after any spaces, and for the older `##[` anywhere. */
export function withoutCommands(text: string): string {
  if (!isOnGitHub()) return text;
  return text.replace(/^([^\S\r\n]*:):/gm, '$1 :').replaceAll('##[', '## [');
}
