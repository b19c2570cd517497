import * as v from 'valibot';
import * as is from './values.js';
import { key, object, text } from './values.js';

const date = is.parsed((value) => {
  if (new Date(value).toJSON()?.slice(0, 10) === value) return value;
  throw new Error('must be a date such as "2027-03-31"');
});

export const quarantineSchema = object({
  name: v.pipe(text, v.description('Class, Class.method or method, with * and ?.')),
  reason: v.pipe(text, v.description('Why, such as a ticket. The reports show it.')),
  expires: v.pipe(date, v.description('The last day on which the entry holds, as 2027-03-31.')),
  browser: key(text, 'Only on this alias.'),
});

const history = object({
  enabled: key(is.boolean, 'Default: true.'),
  folder: key(text, 'Default: .selenaut/history.'),
  limit: key(is.integer(1, 1000), 'How many runs are kept. Default: 100.'),
});

function spellOut(input: unknown): unknown {
  if (['true', 'false'].includes(String(input))) return { enabled: input };
  return typeof input === 'string' ? { folder: input } : input;
}

export const historySchema = v.pipe(v.unknown(), v.transform(spellOut), history);
