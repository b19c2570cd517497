// A password in a line that has not run is no known secret yet, so the code around it must tell.

export const TEXT = /(['"`])(?:\\.|(?!\1).)*\1/g;
const SECRET_WORD =
  /pass(word|wd|phrase)|pwd|secret|token|(api|access|private).?key|credential|auth(?!or\b)|(sign|log).?in/i;
const GIVEN_TEXT = /(\b(?:fill|type|paste|sendKeys)\(|[:=,])(\s*)(['"`])(?:\\.|(?!\3).)*\3/g;
// The first text of `selenium.type` is its locator.
const FIELD_TEXT =
  /\.(?:fill|type|typeKeys|paste|sendKeys|value)\(\s*(?:(['"`])(?:\\.|(?!\1).)*\1,\s*)?(['"`])((?:\\.|(?!\2).)+)\2/g;
// What a test expects a page to show, or finds an element by, is no password.
const PAGE_TEXT =
  /(?<!\.not(?:\.\w+){0,3})\.(?:have|contain)\.(?:text|title|rows)\([^;\n]*|(['"`])(?:text|link)=.*?\1|\[name=".*?"/g;
const SEARCH_WORD = /search|filter|query/i;
const ROWS = /\beach:\s*\[[^]{0,20000}?\]\s*(?:,\s*\w+:|,?\s*\}\s*[);])/g;
const SHORTEST_HIDDEN_INSIDE = 5;
const MOST_HIDDEN_INSIDE = 200;

/** Any text for a field may be a password, unless the titles of the `steps` or the code around it show that it is none. */
export function withoutSecrets(source: string, steps: string): string {
  const isShown = (text: string) =>
    steps.includes(`"${text.replace(/\\(['`])/g, '$1')}"`) || `${steps}\n`.includes(` | ${text}\n`);
  const onPage = new Set([...source.matchAll(PAGE_TEXT)].flatMap(([call]) => wordsIn(call)));
  const mayBeSecret = ({ 3: text = '', index }: RegExpExecArray) => {
    const line = source.slice(source.lastIndexOf('\n', index) + 1, index);
    if (SECRET_WORD.test(line)) return true;
    return !onPage.has(text) && !(SEARCH_WORD.test(line) && /^[\p{L} ]+$/u.test(text));
  };
  const typed = [...source.matchAll(FIELD_TEXT)].filter(mayBeSecret).map((match) => match[3]!);
  const hidden = new Set(typed.filter((text) => !isShown(text)));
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

/** The texts in a piece of code, also those that a locator has after its `=`. */
function wordsIn(code: string): string[] {
  return [...code.matchAll(TEXT)].map(([literal]) => literal.slice(1, -1).replace(/^(text|link)=/, ''));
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
