import { createRequire } from 'node:module';
import path from 'node:path';

/** The published schema of the configuration, without its descriptions. */
export function readSchema(root) {
  const schema = createRequire(path.join(root, 'package.json'))('selenaut/schema.json');
  // A job's key of that name has a schema as its value, and stays.
  const withoutProse = (key, value) => (key === 'description' && typeof value === 'string' ? undefined : value);
  return JSON.parse(JSON.stringify(schema, withoutProse));
}
