import { Script } from 'node:vm';

/** An expression that gives the same function in a page. */
export function functionSource(fn: (...args: never[]) => unknown): string {
  const source = fn.toString();
  if (/\{\s*\[native code\]\s*\}$/.test(source))
    throw new Error('a bound or built-in function cannot be sent to the page');
  const expression = isExpression(source)
    ? `(${source})`
    : `((methods) => { for (const name in methods) return methods[name]; })({ __proto__: null, ${source} })`;
  // The TypeScript loader wraps inner functions in a helper that keeps their names.
  return source.includes('__name') ? `((__name) => ${expression})((value) => value)` : expression;
}

/** The same for the parameters of a WebDriver command, whose script selenium-webdriver has made of a function. */
export function withNameHelper(parameters: Record<string, unknown>): Record<string, unknown> {
  const { script } = parameters;
  if (typeof script !== 'string' || !script.startsWith('return (') || !script.includes('__name(')) return parameters;
  return { ...parameters, script: `var __name = function (value) { return value; }; ${script}` };
}

function isExpression(source: string): boolean {
  try {
    new Script(`(${source})`);
    return true;
  } catch {
    return false;
  }
}
