/** A frame of another site has storage of its own under each top-level site, which is some ending of that host's name. */
export function partitionedKeys(origins: string[]): string[] {
  const urls = origins.map((origin) => new URL(origin));
  const keys = urls.flatMap((top) => {
    const labels = top.hostname.split('.');
    const hosts = /^[\d.]+$|^[^.]+$/.test(top.hostname)
      ? [top.hostname]
      : labels.slice(0, -1).map((_, at) => labels.slice(at).join('.'));
    return urls
      .filter(({ hostname, protocol }) => hostname !== top.hostname || protocol !== top.protocol)
      .flatMap(({ origin }) => hosts.map((host) => `${origin}/^0${top.protocol}//${host}`));
  });
  // So has a frame of the top-level site, if one of another site lies between.
  const nested = keys.length > 0 ? urls.map(({ origin }) => `${origin}/^31`) : [];
  return [...new Set([...keys, ...nested])];
}
