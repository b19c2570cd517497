import { unescape } from 'node:querystring';
import { looksSecret } from '../log/secret-names.js';
import { addSecret } from '../log/secrets.js';

/** Registers what is secret in a value at any depth: text under a secret-looking name, and credentials in URLs. */
export function noteSecrets(name: string, value: unknown): void {
  if (typeof value === 'string') {
    if (looksSecret(name) && !/^(true|false)$/i.test(value)) addSecret(value);
    noteSecretsInText(value);
  } else if (Array.isArray(value)) {
    for (const item of value) noteSecrets(name, item);
  } else if (typeof value === 'object' && value !== null) {
    for (const [key, item] of Object.entries(value)) noteSecrets(key, item);
  }
}

function noteSecretsInText(text: string): void {
  const passwords = [...text.matchAll(/:\/\/[^\s/:@]*:([^\s/?#]+)@/g)].map(([, password = '']) => password);
  // Query parameters, and browser arguments such as --api-key=…
  const parameters = [...text.matchAll(/(?:[?&]|(?:^|\s)--)([\w-]+)=([^\s&#]+)/g)]
    .filter(([, name = '']) => looksSecret(name) && name !== 'password-store')
    .map(([, , value = '']) => value);
  for (const secret of [...passwords, ...parameters]) {
    addSecret(secret);
    addSecret(unescape(secret));
  }
}

/** Drops all that may be credentials, also from a URL too malformed for `redact` to recognise. */
export function withoutCredentials(text: string): string {
  return text.replace(/^([a-z][a-z\d+.-]*:\/\/)?[^@]*:.*@/is, '$1');
}
