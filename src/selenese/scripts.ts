// Small readings of the JavaScript in cells.
import jsTokens from 'js-tokens';

const QUOTED = /^(StringLiteral|RegularExpressionLiteral|NoSubstitutionTemplate)$/;

/** At each `separator` that is outside brackets and quotes. */
export function splitList(source: string, separator: ',' | ';'): string[] {
  const parts = [''];
  let depth = 0;
  for (const { type, value } of jsTokens(source)) {
    if (type === 'Punctuator') depth += Number('([{'.includes(value)) - Number(')]}'.includes(value));
    if (value === separator && depth === 0) parts.push('');
    else parts[parts.length - 1] += value;
  }
  return parts.map((part) => part.trim());
}

/** `a=1, b="x"` as names and expressions. */
export function assignmentsIn(source: string): [name: string, expression: string][] {
  return splitList(source, ',')
    .filter(Boolean)
    .map((part) => {
      const [, name, expression] = /^(?:(?:var|let) +)?([A-Za-z_$][\w$]*)\s*=(?!=)(.+)$/s.exec(part) ?? [];
      if (!name) throw new Error(`${JSON.stringify(part)} is not of the form name=value`);
      return [name, expression!.trim()];
    });
}

/** The three parts of SelBlocks' `for`. */
export function forParts(source: string): [start: string, condition: string, step: string] {
  const parts = splitList(source, ';');
  if (parts.length !== 3) throw new Error('"for" takes three parts, as in i=0; i<3; i++');
  return parts as [string, string, string];
}

/** Changes the code and the quoted texts of a script, each in its own way. */
export function mapScript(source: string, ofCode: (code: string) => string, ofText = (text: string) => text): string {
  let [result, code] = ['', ''];
  for (const { type, value } of jsTokens(source)) {
    if (QUOTED.test(type)) [result, code] = [result + ofCode(code) + ofText(value), ''];
    else code += value;
  }
  return result + ofCode(code);
}

/** Selenium IDE sizes the window and Selenaut the page, so that is where a script finds the size that was set. */
export function withInnerSize(script: string): string {
  return mapScript(script, (code) =>
    code.replace(/(?<=(?:^|[^.\w]|\bwindow\.))outer(Width|Height)\b(?!\s*\()/g, 'inner$1'),
  );
}
