// Also bundled for pages, so it imports nothing.

/** Which page of an application it is: the path, and a route in the fragment. A query may hold secrets. */
export function pagePath({ protocol, pathname, hash }: { protocol: string; pathname: string; hash: string }): string {
  return protocol === 'data:' ? protocol : pathname + (/^#!?\/[^?]*/.exec(hash)?.[0] ?? '');
}
