// A password in a line that has not run is no known secret yet, so the code around it must tell.

export const TEXT = /(['"`])(?:\\.|(?!\1).)*\1/g;
const SECRET_WORD =
  /pass(word|wd|phrase)|pwd|secret|token|(api|access|private).?key|credential|auth(?!or\b)|(sign|log).?in/i;
const GIVEN_TEXT = /(\b(?:fill|type|paste|sendKeys)\(|[:=,])(\s*)(['"`])(?:\\.|(?!\3).)*\3/g;
// The first text of `selenium.type` is its locator.
const FIELD_TEXT =
  /\.(?:fill|type|typeKeys|paste|sendKeys|value)\(\s*(?:(['"`])(?:\\.|(?!\1).)*\1,\s*)?(['"`])((?:\\.|(?!\2).)+)\2/g;
const ROWS = /\beach:\s*\[[^]{0,20000}?\]\s*(?:,\s*\w+:|,?\s*\}\s*[);])/g;
const SHORTEST_HIDDEN_INSIDE = 5;
const MOST_HIDDEN_INSIDE = 200;

/** Any text for a field may be a password, unless the titles of the `steps` show it. */
export function withoutSecrets(source: string, steps: string): string {
  const isShown = (text: string) =>
    steps.includes(`"${text.replace(/\\(['`])/g, '$1')}"`) || `${steps}\n`.includes(` | ${text}\n`);
  const hidden = new Set([...source.matchAll(FIELD_TEXT)].map((match) => match[3]!).filter((text) => !isShown(text)));
  const long = [...hidden].filter(({ length }) => length >= SHORTEST_HIDDEN_INSIDE).slice(0, MOST_HIDDEN_INSIDE);
  const masked = (literal: string, isHidden: (text: string) => boolean) => {
    const text = literal.slice(1, -1);
    const rest = isHidden(text) ? '***' : long.reduce((left, each) => left.replaceAll(each, '***'), text);
    return literal[0]! + rest.replace(/(\/\/[^\s/:@]*:)[^\s/?#]+@/g, '$1***@') + literal[0]!;
  };
  return source
    .replace(ROWS, (rows) => rows.replace(TEXT, (literal) => masked(literal, (text) => !isShown(text))))
    .replace(TEXT, (literal) => masked(literal, (text) => hidden.has(text)))
    .replace(/^.+/gm, withoutTextAfterSecretWord);
}

function withoutTextAfterSecretWord(line: string): string {
  const word = SECRET_WORD.exec(line);
  if (!word) return line;
  const around = [...line.matchAll(TEXT)].find(
    ({ index, 0: text }) => index < word.index && word.index < index + text.length,
  );
  const from = around ? around.index + around[0].length : word.index;
  return line.slice(0, from) + line.slice(from).replace(GIVEN_TEXT, '$1$2$3***$3');
}
