// Writes config/selenaut.schema.json, or the file given. Run with: node --import tsx scripts/schema.js
import { writeFileSync } from 'node:fs';
import { toJsonSchema } from '@valibot/to-json-schema';
import { browserSchema } from '../src/config/schema/browser.ts';
import { fileSchema, jobSchema } from '../src/config/schema/file.ts';
import { gridSchema } from '../src/config/schema/grid.ts';
import { packagePath } from '../src/support/package.ts';

const variable = { $ref: '#/definitions/variable' };

/** Adds the other spellings that the loader converts, which the converted types do not show. */
function widen(node) {
  if (typeof node !== 'object') return node;
  const { description, ...schema } = node;
  if (schema.$ref) schema.$ref = schema.$ref.replace('$defs', 'definitions');
  if (schema.properties) schema.properties = widenEach(schema.properties);
  if (schema.additionalProperties) schema.additionalProperties = widen(schema.additionalProperties);
  if (schema.items) schema.items = widen(schema.items);
  if (schema.anyOf) schema.anyOf = schema.anyOf.map((each) => (each.properties || each.items ? widen(each) : each));

  let other;
  if (schema.items?.properties) return { description, ...schema };
  if (schema.type === 'array')
    other = schema.items.anyOf && !schema.items.anyOf[0].enum ? { type: 'string' } : schema.items;
  else if (schema.properties?.server) other = { type: 'string' };
  else if (schema.properties?.limit) other = { type: ['string', 'boolean'] };
  else if (schema.enum || ['integer', 'number', 'boolean'].includes(schema.type)) other = variable;
  return { description, ...(other ? { anyOf: [schema, other] } : schema) };
}

function widenEach(schemas) {
  const border = ({ description }) => ({ description, type: ['string', 'integer', 'array'] });
  return Object.fromEntries(
    Object.entries(schemas).map(([name, schema]) => [name, (name === 'border' ? border : widen)(schema)]),
  );
}

const { $schema, $defs, ...root } = toJsonSchema(fileSchema, {
  typeMode: 'output',
  definitions: { browser: browserSchema, grid: gridSchema, job: jobSchema },
});

const schema = {
  $schema,
  title: 'Selenaut configuration',
  allowComments: true,
  allowTrailingCommas: true,
  ...widen(root),
  definitions: {
    variable: { description: '${NAME} or ${NAME:-default}', type: 'string', pattern: '\\$\\{' },
    ...widenEach($defs),
  },
};

writeFileSync(process.argv[2] ?? packagePath('config/selenaut.schema.json'), `${JSON.stringify(schema, null, 2)}\n`);
