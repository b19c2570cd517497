/** Resolves as a link would on the page `baseUrl`, which counts as a folder unless it names a file. */
export function resolveUrl(url: string, baseUrl: string | undefined): URL {
  if (/^(localhost|[\d.]+):\d+/.test(url)) throw new Error(`the URL needs a scheme, as in http://${url}`);
  if (URL.canParse(url)) return new URL(url);
  if (!baseUrl)
    throw new Error('a relative URL needs a base: set "baseUrl" in config/selenaut.json, or pass --base-url');
  const base = new URL(baseUrl);
  if (url !== '' && !/(\/|\.[a-z]+)$/i.test(base.pathname)) base.pathname += '/';
  return new URL(url, base);
}

export function withoutCredentials(url: URL): string {
  const plain = new URL(url);
  plain.username = '';
  plain.password = '';
  return plain.href;
}

export function decodeLeniently(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
