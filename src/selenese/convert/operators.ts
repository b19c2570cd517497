// The operators and functions that `translate` knows. What JavaScript converts in silence, they convert in the open.
import { asNumber, asString, notNative, type Type, type Value } from './values.js';

const LEVELS = ['||', '&&', '== != === !==', '< > <= >=', '+ -', '* / %'];
export const PRECEDENCE = new Map(
  LEVELS.flatMap((level, at) => level.split(' ').map((each) => [each, at + 1] as const)),
);

const TEXT_METHODS = new Map<string, [parameters: RegExp, result: Type]>([
  ...['includes', 'startsWith', 'endsWith'].map((name): [string, [RegExp, Type]] => [name, [/^string$/, 'boolean']]),
  ...['trim', 'toUpperCase', 'toLowerCase'].map((name): [string, [RegExp, Type]] => [name, [/^$/, 'string']]),
  ...['substring', 'slice'].map((name): [string, [RegExp, Type]] => [name, [/^number(,number)?$/, 'string']]),
  ['indexOf', [/^string$/, 'number']],
  ['replace', [/^string,string$/, 'string']],
  ['split', [/^string$/, { item: 'string' }]],
]);

const isPrimitive = ({ type }: Value) => type === 'string' || type === 'number' || type === 'boolean';

export function negated({ code, isLiteral }: Value): Value {
  if (isLiteral) notNative();
  return { code: /^[!\w$.]+$|^\([^()]*\)$/.test(code) ? `!${code}` : `!(${code})`, type: 'boolean' };
}

export function binary(left: Value, operator: string, right: Value): Value {
  const has = (type: Type) => left.type === type || right.type === type;
  const both = (type: Type) => left.type === type && right.type === type;
  const plain = (type: Type, sign = operator): Value => ({ code: `${left.code} ${sign} ${right.code}`, type });
  const numeric = (type: Type, sign = operator): Value => ({
    code: `${asNumber(left)} ${sign} ${asNumber(right)}`,
    type,
  });
  const arePrimitive = isPrimitive(left) && isPrimitive(right);

  if (operator === '&&' || operator === '||') return both('boolean') ? plain('boolean') : notNative();
  if (operator === '+') {
    if (both('number')) return plain('number');
    const [a, b] = [left, right].map((each) => (isPrimitive(each) ? each.code : asString(each)));
    return has('string') ? { code: `${a} + ${b}`, type: 'string' } : notNative();
  }
  if ('-*/%'.includes(operator)) return numeric('number');
  if (/^[<>]/.test(operator))
    return both('string') ? plain('boolean') : has('number') ? numeric('boolean') : notNative();

  // The compiler refuses a comparison whose answer it knows.
  if (left.isLiteral && right.isLiteral) notNative();
  const strict = operator.startsWith('!') ? '!==' : '===';
  if (both('boolean'))
    return right.isLiteral ? ((right.code === 'true') === (strict === '===') ? left : negated(left)) : notNative();
  if (arePrimitive && left.type === right.type) return plain('boolean', strict);
  if (operator === strict)
    return has('unknown') && (isPrimitive(left) || isPrimitive(right)) ? plain('boolean') : notNative();
  return arePrimitive && has('number') && has('string') ? numeric('boolean', strict) : notNative();
}

/** Of a global function, or of a method of `owner`. */
export function callOf(name: string, args: Value[], owner?: Value): Value {
  const call = (type: Type, codes = args.map(({ code }) => code)): Value => ({
    code: `${owner ? `${owner.code}.` : ''}${name}(${codes.join(', ')})`,
    type,
  });
  const given = args.map(({ type }) => (typeof type === 'string' ? type : 'object')).join();
  if (owner?.type === 'number')
    return /^(toFixed|toString)$/.test(name) && /^(number)?$/.test(given) ? call('string') : notNative();
  if (owner) {
    const [parameters, result] = (owner.type === 'string' && TEXT_METHODS.get(name)) || notNative();
    return parameters.test(given) ? call(result) : notNative();
  }
  if (/^(Math\.random|Date\.now)$/.test(name) && args.length === 0) return call('number');
  if (/^Math\.(min|max)$/.test(name)) return call('number', args.map(asNumber));
  if (name === 'parseInt' && /,number$/.test(given) && args.length === 2)
    return call('number', [asString(args[0]!), args[1]!.code]);
  if (args.length !== 1) notNative();
  if (/^Math\.(floor|ceil|round|abs)$/.test(name)) return call('number', args.map(asNumber));
  if (/^parse(Int|Float)$/.test(name)) return call('number', args.map(asString));
  return name === 'Number' ? call('number') : name === 'String' ? call('string') : notNative();
}
