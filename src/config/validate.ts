import * as v from 'valibot';
import { looksSecret } from '../log/secret-names.js';
import { SetupError } from '../support/errors.js';
import { NOT_AN_OBJECT, type Schema } from './schema/values.js';
import { noteSecrets, withoutCredentials } from './sensitive.js';
import { type Tree, faultAt, field, hasVariables, plain } from './tree.js';
import type { Variables } from './variables.js';

type Issue = v.BaseIssue<unknown>;

/** Checks all that can be checked without knowing the variables. */
export function checkAsWritten(schema: Schema<unknown>, tree: Tree): void {
  for (const issue of v.safeParse(schema, plain(tree)).issues ?? []) {
    const culprit = locate(tree, issue);
    const holdsWhateverTheValue = issue.message === NOT_AN_OBJECT || issue.path?.at(-1)?.origin === 'key';
    if (holdsWhateverTheValue || !hasVariables(culprit))
      throw new SetupError(`${culprit.at}: ${explain(issue, culprit)}`);
  }
}

/** Fills in the variables and checks the outcome. `name` is the tree's key, when it is a single value. */
export function resolveValue<T>(schema: Schema<T>, tree: Tree, variables: Variables, name?: string): T {
  const data = variables.expand(tree);
  noteSecrets('', data);
  const result = v.safeParse(schema, data);
  if (result.success) return result.output;
  const culprit = locate(tree, result.issues[0]);
  throw faultAt(culprit, explain(result.issues[0], culprit, name));
}

function locate(root: Tree, issue: Issue): Tree {
  let tree = root;
  for (const { key } of issue.path ?? []) {
    tree = (Array.isArray(tree.value) ? tree.value[Number(key)] : field(tree, String(key))) ?? tree;
  }
  return tree;
}

function explain(issue: Issue, culprit: Tree, name?: string): string {
  if (!issue.message.startsWith('must')) return issue.message;
  const keys = (issue.path ?? []).map(({ key }) => key).filter((key) => typeof key === 'string');
  const key = keys.at(-1) ?? name;
  const subject = key === undefined ? 'The configuration' : culprit.verbatim ? 'The value' : JSON.stringify(key);
  if (keys.includes('headers') || looksSecret(key ?? '')) return `${subject} ${issue.message}.`;
  return `${subject} ${issue.message}, not ${show(issue.input)}.`;
}

function show(value: unknown): string {
  if (Array.isArray(value)) return value.length > 0 ? 'a list' : 'an empty list';
  if (typeof value === 'string') return JSON.stringify(withoutCredentials(value));
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
