// Which names stand for a secret, in settings, addresses and pages.

const SECRET_WORD = /pass(word|wd|phrase)|secret|token$|(api|access|private)key/;
// These have harmless meanings at the start of a name: PASS_RATE, KEY_DELAY, AUTH_PROVIDER.
const SECRET_LAST_WORD = /^(key|pass|pw|pwd|auth|authorization|credentials?)$/;
// TOKEN_URL and PASSWORD_FILE say where a secret is. Hiding them would only blur the reports.
const ABOUT_A_SECRET = /^(url|uri|host|port|file|path|dir|user|username|name|type|mode|enabled|length|ttl|timeout)$/;

export function looksSecret(name: string): boolean {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/)
    .filter(Boolean);
  const last = words.at(-1) ?? '';
  if (name === 'PWD' || ABOUT_A_SECRET.test(last)) return false;
  return SECRET_LAST_WORD.test(last) || words.some((word) => SECRET_WORD.test(word));
}

// In an address or a page these are credentials too, though a setting of such a name need not be.
const CREDENTIAL = /csrf|xsrf|^(jwt|otp|sig|(x-\w+-)?signature|j?session_?id)$/i;

export function namesCredential(name: string): boolean {
  return CREDENTIAL.test(name) || looksSecret(name);
}

/** Hides the values of secret-looking parameters in any address, also of one that is inside another. */
export function withoutSecretParameters(text: string): string {
  const hide = (whole: string, start: string, name: string) => (namesCredential(name) ? `${start}***` : whole);
  const plain = !text.includes('=') ? text : text.replace(/((?:[?&#]|&amp;)([\w.-]{1,60})=)[^\s&#?"'`<>)\\]+/g, hide);
  return !/%3D/i.test(plain)
    ? plain
    : plain.replace(/(%(?:3F|26|23)([\w.-]{1,60})%3D)(?:(?!%2[36])[^\s&#"'`<>)\\])+/gi, hide);
}

/** Hides what stands under a secret-looking name in JSON, in a script, or in the body of a form. */
export function withoutNamedSecrets(text: string): string {
  return text
    .replace(
      /((?<![\w-])([\w-]{1,60})["']?\s*:\s*)(["'])(?:(?!\3)[^\\\n]|\\.)*\3/g,
      (whole, start: string, name: string, quote: string) =>
        namesCredential(name) ? `${start}${quote}***${quote}` : whole,
    )
    .replace(/^(([\w-]{1,60})=)[^\s&#]+/, (whole, start: string, name: string) =>
      namesCredential(name) ? `${start}***` : whole,
    );
}
