// Turns what IndexedDB can hold into JSON. load-value.ts does the reverse.
import type { SavedNode, SavedValue } from './format';

type Add = (part: unknown) => number;

export async function saveValue(root: unknown): Promise<SavedValue> {
  const queue: unknown[] = [];
  const places = new WeakMap<object, number>();
  const add: Add = (part) => {
    if (typeof part !== 'object' || part === null) return queue.push(part) - 1;
    if (!places.has(part)) places.set(part, queue.push(part) - 1);
    return places.get(part)!;
  };
  add(root);
  const nodes: SavedValue = [];
  for (const value of queue)
    nodes.push(typeof value === 'object' && value ? await saveObject(value, add) : savePrimitive(value));
  return nodes;
}

function savePrimitive(value: unknown): SavedNode {
  if (value === undefined) return ['undefined'];
  if (typeof value === 'bigint') return ['bigint', `${value}`];
  if (Object.is(value, -0)) return ['number', '-0'];
  return typeof value === 'number' && !Number.isFinite(value) ? ['number', `${value}`] : (value as SavedNode);
}

async function saveObject(object: object, add: Add): Promise<SavedNode> {
  const type = {}.toString.call(object).slice('[object '.length, -1);
  const fields = () => Object.entries(object).map(([key, field]) => [key, add(field)]);
  if (ArrayBuffer.isView(object)) {
    const length = (object as Uint8Array).length ?? object.byteLength;
    return ['view', type, add(object.buffer), object.byteOffset, length];
  }
  switch (type) {
    case 'Object':
      return [type, fields()];
    case 'Array':
      return [type, fields(), (object as unknown[]).length];
    case 'Map':
      return [type, [...(object as Map<unknown, unknown>)].map((entry) => entry.map((part) => add(part)))];
    case 'Set':
      return [type, [...(object as Set<unknown>)].map((item) => add(item))];
    case 'Boolean':
    case 'Number':
    case 'String':
    case 'BigInt':
      return ['boxed', add(object.valueOf())];
    case 'Date':
      return [type, `${(object as Date).getTime()}`];
    case 'RegExp':
      return [type, (object as RegExp).source, (object as RegExp).flags];
    case 'Error':
    case 'DOMException': {
      const { name, message, stack, cause } = object as Error;
      return [type, name, message, stack ?? null, cause === undefined ? null : add(cause)];
    }
    case 'ArrayBuffer':
      return [type, base64(object as ArrayBuffer)];
    case 'Blob':
      return [type, base64(await (object as Blob).arrayBuffer()), (object as Blob).type];
    case 'File': {
      const file = object as File;
      return [type, base64(await file.arrayBuffer()), file.type, file.name, file.lastModified];
    }
    case 'CryptoKey': {
      const key = object as CryptoKey;
      if (!key.extractable) throw new Error('it holds a CryptoKey that is not extractable');
      return [type, await crypto.subtle.exportKey('jwk', key), add(key.algorithm), key.usages];
    }
    default:
      throw new Error(`it holds a value of type ${type}`);
  }
}

function base64(buffer: ArrayBuffer): string {
  let text = '';
  for (const byte of new Uint8Array(buffer)) text += String.fromCharCode(byte);
  return btoa(text);
}
