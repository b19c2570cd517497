// Makes again what save-value.ts has saved.
import type { SavedValue } from './format';

type Get = (index: number) => Promise<unknown>;
type Maker = (...parts: never[]) => unknown;

const construct = (type: string, ...args: unknown[]): object =>
  new (window as unknown as Record<string, new (...args: unknown[]) => object>)[type]!(...args);

export function loadValue(nodes: SavedValue): Promise<unknown> {
  const made = new Map<number, unknown>();
  const get: Get = async (index) => {
    const node = nodes[index];
    if (!Array.isArray(node)) return node;
    if (made.has(index)) return made.get(index);
    const [type, ...parts] = node;
    const make = LEAVES[type] ?? makersWithParts(get, (container) => made.set(index, container))[type];
    if (!make) throw new Error(`it holds a value of the unknown type ${type}`);
    made.set(index, await make(...(parts as never[])));
    return made.get(index);
  };
  return get(0);
}

const LEAVES: Record<string, Maker> = {
  undefined: () => undefined,
  number: (text: string) => Number(text),
  bigint: (text: string) => BigInt(text),
  Date: (time: string) => new Date(Number(time)),
  RegExp: (source: string, flags: string) => new RegExp(source, flags),
  DOMException: (name: string, message: string) => new DOMException(message, name),
  ArrayBuffer: (data: string) => bytes(data).buffer,
  Blob: (data: string, type: string) => new Blob([bytes(data)], { type }),
  File: (data: string, type: string, name: string, lastModified: number) =>
    new File([bytes(data)], name, { type, lastModified }),
};

/** `announce` makes a container known before it is filled, since its parts may refer to it. */
function makersWithParts(get: Get, announce: (container: object) => void): Record<string, Maker> {
  const withFields = async (container: object, fields: [string, number][]) => {
    announce(container);
    for (const [key, index] of fields) {
      const value = await get(index);
      Object.defineProperty(container, key, { value, enumerable: true, writable: true, configurable: true });
    }
    return container;
  };
  return {
    Object: (fields: [string, number][]) => withFields({}, fields),
    Array: (fields: [string, number][], length: number) => withFields(new Array(length), fields),
    Error: (name: string, message: string, stack: string | null, cause: number | null) =>
      withFields(Object.assign(construct(name, message), { stack }), cause === null ? [] : [['cause', cause]]),
    async Map(entries: [number, number][]) {
      const map = new Map();
      announce(map);
      for (const [key, value] of entries) map.set(await get(key), await get(value));
      return map;
    },
    async Set(items: number[]) {
      const set = new Set();
      announce(set);
      for (const item of items) set.add(await get(item));
      return set;
    },
    boxed: async (index: number) => Object(await get(index)) as object,
    view: async (type: string, buffer: number, offset: number, length: number) =>
      construct(type, await get(buffer), offset, length),
    CryptoKey: async (key: JsonWebKey, algorithm: number, usages: KeyUsage[]) =>
      crypto.subtle.importKey('jwk', key, (await get(algorithm)) as Algorithm, true, usages),
  };
}

function bytes(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}
