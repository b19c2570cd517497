// Turns simple JavaScript from a cell into TypeScript that passes strict checks and gives the same value.
import jsTokens from 'js-tokens';
import { quote } from './code.js';
import { binary, callOf, negated, PRECEDENCE } from './operators.js';
import { asNumber, commonType, member, notNative, propertyKey, type Type, type Value } from './values.js';

export interface Names {
  /** For `${name}`. */
  inserted(name: string): Value;
  /** For a bare name, or `storedVars.name`. */
  named(name: string): Value;
  /** For quoted text that holds `${…}`. */
  quoted(text: string): Value;
}

const MOST_TOKENS = 200;
const INSERTED = /\$\{([\w$]+)((?:[.[][^{}]*)?)\}/g;
const MARK = '$inserted$';
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' };

export function translate(source: string, names: Names): Value {
  const tokens = tokensOf(source.replace(/[;\s]+$/, ''));
  if (tokens.length > MOST_TOKENS) notNative();
  const parser = new Parser(tokens, names);
  const value = parser.expression();
  return tokens.length > 0 ? notNative() : value;
}

function tokensOf(source: string): string[] {
  const tokens: string[] = [];
  for (const [part] of source.matchAll(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[^"']+|./gs)) {
    if (/^["']/.test(part)) tokens.push(part);
    else
      for (const { value } of jsTokens(part.replace(INSERTED, (_, name: string, rest: string) => MARK + name + rest)))
        if (value.trim() !== '') tokens.push(value);
  }
  return tokens;
}

function textOf(token: string): string {
  if (!/^(["']).*\1$/.test(token) || /\\[^\\"'ntr]/.test(token.replaceAll('\\\\', ''))) notNative();
  return token.slice(1, -1).replace(/\\(.)/g, (_, each: string) => ESCAPES[each] ?? each);
}

class Parser {
  constructor(
    private readonly tokens: string[],
    private readonly names: Names,
  ) {}

  expression(least = 0): Value {
    let left = this.#unary();
    for (let level; (level = PRECEDENCE.get(this.tokens[0] ?? '')) && level > least;)
      left = binary(left, this.tokens.shift()!, this.expression(level));
    return left;
  }

  #take(token: string): boolean {
    return this.tokens[0] === token && Boolean(this.tokens.shift());
  }

  #next(): string {
    return this.tokens.shift() ?? notNative();
  }

  #closed<T>(value: T, closer: string): T {
    return this.#take(closer) ? value : notNative();
  }

  #list<T>(closer: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.#take(closer)) {
      items.push(item());
      if (this.tokens[0] !== closer && !this.#take(',')) notNative();
    }
    return items;
  }

  #unary(): Value {
    if (this.#take('!')) return negated(this.#unary());
    if (this.#take('-')) {
      const operand = this.#unary();
      return operand.code.startsWith('-') ? notNative() : { ...operand, code: `-${asNumber(operand)}`, type: 'number' };
    }
    let value = this.#primary();
    while (this.tokens[0] === '.' || this.tokens[0] === '[')
      value = this.#take('.') ? this.#member(value) : this.#item(value);
    return value;
  }

  #member(owner: Value): Value {
    const [name, { code, type }] = [this.#next(), owner];
    if (/^[\d{]/.test(code)) notNative();
    if (this.#take('('))
      return callOf(
        name,
        this.#list(')', () => this.expression()),
        owner,
      );
    if (typeof type === 'object' && 'fields' in type)
      return { code: member(code, name), type: type.fields.get(name) ?? notNative() };
    return name === 'length' && (type === 'string' || typeof type === 'object')
      ? { code: `${code}.length`, type: 'number' }
      : notNative();
  }

  #item({ code, type }: Value): Value {
    this.#next();
    const index = this.#closed(this.expression(), ']');
    if (typeof type !== 'object' || !('item' in type) || index.type !== 'number') notNative();
    return { code: `${code}[${index.code}]`, type: type.item };
  }

  #primary(): Value {
    const token = this.#next();
    if (/^(0|[1-9]\d*)(\.\d+)?$/.test(token)) return { code: token, type: 'number', isLiteral: true };
    if (token === 'true' || token === 'false') return { code: token, type: 'boolean', isLiteral: true };
    if (/^["']/.test(token))
      return token.includes('${')
        ? this.names.quoted(textOf(token))
        : { code: quote(textOf(token)), type: 'string', isLiteral: true };
    if (token === '(') {
      const inner = this.#closed(this.expression(), ')');
      return { ...inner, code: `(${inner.code})` };
    }
    if (token === '[') {
      const items = this.#list(']', () => this.expression());
      if (items.length === 0) notNative();
      return {
        code: `[${items.map(({ code }) => code).join(', ')}]`,
        type: { item: commonType(items.map(({ type }) => type)) },
      };
    }
    return token === '{' ? this.#object() : this.#name(token);
  }

  #object(): Value {
    const entries = this.#list('}', () => {
      const key = this.#next();
      return [this.#closed(/^[A-Za-z_]\w*$/.test(key) ? key : textOf(key), ':'), this.expression()] as const;
    });
    const fields = new Map<string, Type>(entries.map(([key, { type }]) => [key, type]));
    if (fields.size !== entries.length || fields.size === 0) notNative();
    return {
      code: `{ ${entries.map(([key, { code }]) => `${propertyKey(key)}: ${code}`).join(', ')} }`,
      type: { fields },
    };
  }

  #name(token: string): Value {
    if (token.startsWith(MARK)) return this.names.inserted(token.slice(MARK.length));
    if (token === 'storedVars')
      return this.names.named(
        this.#take('.') ? this.#next() : this.#closed(this.#take('[') ? textOf(this.#next()) : notNative(), ']'),
      );
    const name = (token === 'Math' || token === 'Date') && this.#take('.') ? `${token}.${this.#next()}` : token;
    return this.#take('(')
      ? callOf(
          name,
          this.#list(')', () => this.expression()),
        )
      : this.names.named(name);
  }
}
