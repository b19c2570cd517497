// From an action and its arguments to a request.
import { looksSecret } from '../log/secret-names.js';
import { addSecret } from '../log/secrets.js';
import type { ActionDescription, ResourceParams, ResourceRequest } from './types.js';

const PLACEHOLDER = /\{(\w+)(?:=([^}]*))?\}/g;

/** The action's URL with its parameters filled in, and the others as a query. */
export function expand(action: string, { url, check = {} }: ActionDescription, params: ResourceParams): string {
  const refuse = (name: string, problem: string) =>
    new TypeError(`The parameter "${name}" of ${action} (${url}) ${problem}.`);
  const defaults = new Map([...url.matchAll(PLACEHOLDER)].map(([, name, value]) => [name!, value]));
  const valueOf = (name: string) => {
    const value = Object.hasOwn(params, name) ? params[name] : undefined;
    if ([value].flat().some((each) => (typeof each === 'object' && each !== null) || typeof each === 'function'))
      throw refuse(name, 'must be text, a number or a list of them');
    return value === undefined || value === null || value === '' ? defaults.get(name) : String(value);
  };
  for (const [name, rule] of Object.entries(check)) {
    const value = valueOf(name);
    if (value === undefined && rule === true) throw refuse(name, 'is missing');
    if (
      value !== undefined &&
      rule !== true &&
      !new RegExp(`^(?:${rule.source})$`, rule.flags.replace(/[gym]/g, '')).test(value)
    )
      throw refuse(name, `must fit ${String(rule)}, and is ${JSON.stringify(value)}`);
  }
  const path = url.replace(PLACEHOLDER, (_, name: string) => {
    const value = valueOf(name);
    if (value === undefined) throw refuse(name, 'is missing');
    // No escaping keeps these from leading to another resource.
    if (value === '.' || value === '..') throw refuse(name, `cannot be "${value}"`);
    return encodeURIComponent(value);
  });
  const leftOver = Object.entries(params).filter(([name]) => !defaults.has(name));
  // This refuses a value that is neither text nor a number.
  for (const [name] of leftOver) valueOf(name);
  const query = toForm(Object.fromEntries(leftOver)).toString();
  return query ? `${path}${path.includes('?') ? '&' : '?'}${query}` : path;
}

/** Gives what `fetch` takes, and sets the content type unless one is given. */
export function encodeBody({ body, headers }: ResourceRequest, type: ActionDescription['type']): BodyInit | undefined {
  if (body === undefined || body === null) return undefined;
  if (
    typeof body === 'string' ||
    [Uint8Array, ArrayBuffer, Blob, URLSearchParams, FormData].some((kind) => body instanceof kind)
  )
    return body as BodyInit;
  if (type === 'form' || headers.get('content-type')?.includes('x-www-form-urlencoded'))
    return toForm(body as ResourceParams);
  if (!headers.has('content-type')) headers.set('content-type', 'application/json');
  return JSON.stringify(body);
}

function toForm(values: ResourceParams): URLSearchParams {
  const pairs = Object.entries(values).flatMap(([name, value]) =>
    [value ?? []].flat().map((each) => {
      if (typeof each === 'object') throw new TypeError(`"${name}" is an object, which a form cannot hold.`);
      return [name, String(each)];
    }),
  );
  return new URLSearchParams(pairs);
}

/** Keeps what goes by a name such as `password` or `authorization` out of logs and reports. */
export function noteSecrets(values: unknown, depth = 0): void {
  if (typeof values !== 'object' || values === null || ArrayBuffer.isView(values) || depth > 5) return;
  const isIterable = values instanceof Headers || values instanceof URLSearchParams || values instanceof FormData;
  for (const [name, value] of isIterable ? values : Object.entries(values)) {
    if (typeof value !== 'string') noteSecrets(value, depth + 1);
    else if (looksSecret(name) || /^(authorization|cookie)$/i.test(name))
      addSecret(value.replace(/^(Bearer|Basic) /i, ''));
  }
}
