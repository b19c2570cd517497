// A page's source holds what its user never sees: hidden fields, prefilled passwords and tokens.
import { namesCredential, withoutNamedSecrets } from '../../log/secret-names.js';
import { addSecret } from '../../log/secrets.js';

// A shorter value, such as "1" or "true", is hidden where it stands, and nowhere else.
const SHORTEST_HIDDEN_EVERYWHERE = 8;
const START_TAG = /<([a-z][\w-]*)((?:\s+[^\s"'<>=]+(?:="[^"]*")?)+)\s*\/?>/gi;
const ATTRIBUTE = /([^\s"'<>=]+)="([^"]*)"/g;
const ENTITIES: Record<string, string> = { amp: '&', quot: '"', lt: '<', gt: '>', nbsp: '\u00a0' };

/** `source` is as a browser writes it, with every value in double quotes. Its credentials become known secrets. */
export function withoutHiddenValues(source: string): string {
  const safeTags = source.replace(START_TAG, (whole, tag: string, attributes: string) => {
    const values = new Map([...attributes.matchAll(ATTRIBUTE)].map(([, name, value]) => [name!.toLowerCase(), value!]));
    const has = (name: string, pattern: RegExp) => pattern.test(values.get(name) ?? '');
    const isInput = tag.toLowerCase() === 'input';
    const isPassword = isInput && (has('type', /^password$/i) || has('autocomplete', /password/i));
    const isHidden = isInput && has('type', /^hidden$/i);
    const holdsCredential =
      isPassword || ((isHidden || tag.toLowerCase() === 'meta') && namesCredential(values.get('name') ?? ''));
    return whole.replace(ATTRIBUTE, (pair, name: string, value: string) => {
      const isContent = /^(value|content)$/i.test(name);
      const text = value.replace(/&(amp|quot|lt|gt|nbsp);/g, (_, entity: string) => ENTITIES[entity]!);
      if (isContent && holdsCredential && text.length >= SHORTEST_HIDDEN_EVERYWHERE) addSecret(text);
      if (value && (isContent ? holdsCredential || isHidden : namesCredential(name))) return `${name}="***"`;
      const safe = withoutNamedSecrets(text);
      return safe === text ? pair : `${name}="${safe.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`;
    });
  });
  return safeTags.replace(/<script\b[^]*?(?:<\/script>|$)/gi, (script) => withoutNamedSecrets(script));
}
