import { inspect } from 'node:util';
import { addSecret } from '../../log/secrets.js';

const SECRET_NAME = /password|passwd|passphrase|pwd|^pass\d*$|secret/i;

/** The arguments of one `each` row, as its title shows them. */
export function showRow(args: unknown[], method: unknown): string {
  // A row that is skipped, or whose setUp fails, never reaches the field that would mark its password as one.
  const names =
    /\(([^)]*)\)/
      .exec(String(method))?.[1]
      ?.replace(/\{[^}]*\}|\[[^\]]*\]/g, '')
      .split(',') ?? [];
  args.forEach((value, at) => hideNamed(names[at]?.split('=')[0]!.trim() ?? '', value));
  return args.map(showValue).join(', ');
}

function hideNamed(name: string, value: unknown, depth = 0): void {
  if (typeof value === 'string' && SECRET_NAME.test(name)) addSecret(value);
  if (typeof value === 'object' && value !== null && depth < 2)
    for (const [key, inner] of Object.entries(value)) hideNamed(key, inner, depth + 1);
}

/** Cut after redaction would be too late, so strings are shown whole. */
function showValue(value: unknown): string {
  return typeof value === 'string' ? value : inspect(value, { breakLength: Infinity, depth: 1, maxArrayLength: 5 });
}
