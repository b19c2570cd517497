// Lists what the released schema of the configuration accepted and today's does not.
import { isDeepStrictEqual } from 'node:util';

const LOWER_LIMITS = ['minimum', 'minLength', 'minItems'];
const UPPER_LIMITS = ['maximum', 'maxLength', 'maxItems'];
const NOTES = ['$schema', 'title', 'default', 'examples', 'deprecated', 'allowComments', 'allowTrailingCommas'];
const STRUCTURE = ['definitions', 'type', 'const', 'enum', 'required', 'properties', 'additionalProperties', 'items'];
const UNDERSTOOD = [...LOWER_LIMITS, ...UPPER_LIMITS, ...NOTES, ...STRUCTURE];

export function schemaBreaks(released, current) {
  function compare(old, now, at) {
    const candidates = alternatives(now, current);
    if (old === false) return [];
    if (candidates.length === 0) return [`${at} is gone`];
    return alternatives(old, released).flatMap((before) => {
      const ofItsType = candidates.filter((after) => takesType(after, before.type));
      if (ofItsType.length === 0) return [`${at} no longer takes the type ${before.type ?? 'any'}`];
      const verdicts = ofItsType.map((after) => [...valueBreaks(before, after, at), ...innerBreaks(before, after, at)]);
      return verdicts.sort((a, b) => a.length - b.length)[0];
    });
  }

  function innerBreaks(old, now, at) {
    // A name that users could choose freely, as under "variants", must not come to mean something narrower.
    const keys = Object.keys({ ...old.properties, ...now.properties });
    const under = (schema, key) => schema.properties?.[key] ?? schema.additionalProperties ?? true;
    const breaks = keys.flatMap((key) => compare(under(old, key), under(now, key), `${at}.${key}`));
    for (const keyword of ['additionalProperties', 'items'])
      if (keyword in now) breaks.push(...compare(old[keyword] ?? true, now[keyword], `${at}.*`));
    return breaks;
  }

  return compare(released, current, 'config');
}

/** The plain schemas of which a value must fit one. */
function alternatives(schema, root) {
  if (typeof schema === 'boolean') return schema ? [{}] : [];
  if (schema.$ref) return alternatives(root.definitions[schema.$ref.split('/').at(-1)], root);
  if (schema.anyOf) return schema.anyOf.flatMap((each) => alternatives(each, root));
  if (Array.isArray(schema.type)) return schema.type.map((type) => ({ ...schema, type }));
  const [value] = valuesOf(schema) ?? [];
  return [value === undefined ? schema : { type: typeof value, ...schema }];
}

function takesType({ type }, wanted) {
  return type === undefined || type === wanted || (type === 'number' && wanted === 'integer');
}

function valuesOf(schema) {
  return 'const' in schema ? [schema.const] : schema.enum;
}

function valueBreaks(old, now, at) {
  const breaks = [];
  if (valuesOf(now)) {
    const lost = valuesOf(old)?.filter((value) => !valuesOf(now).includes(value)) ?? ['any value'];
    breaks.push(...lost.map((value) => `${at} no longer takes ${value}`));
  }
  for (const key of now.required ?? []) if (!old.required?.includes(key)) breaks.push(`${at}.${key} is now required`);
  for (const [keyword, value] of Object.entries(now)) {
    const isNarrower =
      (LOWER_LIMITS.includes(keyword) && value > (old[keyword] ?? -Infinity)) ||
      (UPPER_LIMITS.includes(keyword) && value < (old[keyword] ?? Infinity)) ||
      // Of a pattern, or any other keyword, nobody can tell that a change is harmless.
      (!UNDERSTOOD.includes(keyword) && !isDeepStrictEqual(value, old[keyword]));
    if (isNarrower) breaks.push(`${at} has a narrower ${keyword}`);
  }
  return breaks;
}
