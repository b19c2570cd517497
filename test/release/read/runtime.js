import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { EXTENDED_CLASSES } from '../promises.js';

const PROBE = path.join(import.meta.dirname, 'runtime-probe.js');

/** `offers` must stay. `taken` has every name, internal ones too, that a subclass cannot use, and must not grow. */
export async function readRuntime(root, { api, classFiles }) {
  const { stdout } = await promisify(execFile)(process.execPath, [PROBE, root, JSON.stringify(classFiles)]);
  const { offers, classes } = JSON.parse(stdout);
  const taken = [];
  for (const [name, { members, statics, sources }] of Object.entries(classes)) {
    const declared = declaredMembers(api, name);
    const sides = [
      [name, new Set([...members, ...sources.flatMap(fieldsIn)]), declared.members],
      [`typeof ${name}`, new Set(statics), declared.statics],
    ];
    for (const [owner, keys, publicKeys] of sides) {
      for (const key of keys) {
        if (Object.hasOwn(publicKeys, key)) offers.push(`the member ${owner}.${key}`);
        if (EXTENDED_CLASSES.includes(name)) taken.push(`${owner}.${key}`);
      }
    }
  }
  return { offers: offers.sort(), taken: taken.sort() };
}

function declaredMembers({ types, values, table }, name) {
  const title = `${name} of selenaut`;
  const { type } = types[title];
  // `Resource` is its class together with the actions of a description.
  const instance = type.parts?.[0] ?? type;
  return { members: table[instance.of ?? instance].members ?? {}, statics: table[values[title]]?.members ?? {} };
}

/** From the class's text, since making an instance would take a browser. */
function fieldsIn(source) {
  const fields = [];
  const visit = (node) => {
    const isField = ts.isPropertyDeclaration(node) && !ts.hasStaticModifier(node);
    const isAssigned =
      ts.isAssignmentExpression(node) &&
      ts.isPropertyAccessExpression(node.left) &&
      node.left.expression.kind === ts.SyntaxKind.ThisKeyword;
    if (isField) fields.push(node.name.text);
    if (isAssigned) fields.push(node.left.name.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('class.js', `(${source})`, ts.ScriptTarget.Latest));
  return fields.filter((name) => name && !name.startsWith('#'));
}
