import type { Data, Message, PagePattern, Patterns } from './messages';

export const link = {
  patterns: { sockets: [], streams: [] } as Patterns,
  post: undefined as ((text: string) => void) | undefined,
  /** The open connections, by id. */
  receivers: new Map<string, (message: Message) => void>(),
};

export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(3)).join('-');
}

export function tell(id: string, message: Message): void {
  link.post?.(JSON.stringify([id, message]));
}

export function fits(patterns: PagePattern[], url: string, method = 'GET'): boolean {
  return patterns.some(
    (each) =>
      (each.method ?? method) === method &&
      url.replace(new RegExp(each.ignored ?? '$'), '').search(new RegExp(each.source, each.flags)) >= 0,
  );
}

/** A URL that cannot be read is left to the browser, which has its own error for it. */
export function absolute(url: unknown): string {
  try {
    return new URL(String(url), document.baseURI).href;
  } catch {
    return '';
  }
}

export function bytesOf(data: Data): Uint8Array<ArrayBuffer> {
  if ('text' in data) return new TextEncoder().encode(data.text);
  return Uint8Array.from(atob(data.bytes), (character) => character.charCodeAt(0));
}

/** Makes `onopen` and its like work on an object of ours. */
export function withHandlers(target: EventTarget, types: string[]): void {
  for (const type of types) {
    Object.defineProperty(target, `on${type}`, { value: null, writable: true });
    target.addEventListener(type, (event) =>
      (Reflect.get(target, `on${type}`) as EventListener | null)?.call(target, event),
    );
  }
}

/** The browser's class, but for the URLs that `isRouted`. */
export function standIn<T extends { prototype: object }>(
  Native: T,
  Routed: new (...args: never[]) => object,
  isRouted: (url: string) => boolean,
): T {
  Object.setPrototypeOf(Routed.prototype, Native.prototype);
  return new Proxy(Native, {
    construct: (target, args, newTarget) =>
      (isRouted(absolute(args[0]))
        ? Reflect.construct(Routed, args)
        : Reflect.construct(target as unknown as new () => object, args, newTarget)) as object,
  });
}
