// Sends each read of a DOM member in a bundle through src/injected/shield.ts, which says why.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { transformSync } from 'esbuild';
import ts from 'typescript';

const parse = (name, text) => ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
const MEMBERS = domMembers();

/** The members of nodes of any kind, since code asks any element for its `labels`, say, to learn if it has some. */
function domMembers() {
  const file = createRequire(import.meta.url).resolve('typescript/lib/lib.dom.d.ts');
  const declared = parse(file, readFileSync(file, 'utf8')).statements.filter(ts.isInterfaceDeclaration);
  const names = new Set(
    declared.map(({ name }) => name.text).filter((name) => /^(HTML\w*Element|Document)$/.test(name)),
  );
  const members = new Set();
  for (const name of names) {
    for (const each of declared.filter((one) => one.name.text === name)) {
      for (const parent of each.heritageClauses?.[0].types ?? []) names.add(parent.expression.getText());
      for (const member of each.members) members.add(member.name?.getText());
    }
  }
  // Nothing can hide a document's location, and a length is nearly always that of an array.
  for (const name of ['location', 'length']) members.delete(name);
  return members;
}

function isWritten(node) {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return parent.left === node && ts.isAssignmentOperator(parent.operatorToken.kind);
  const isStepped = [ts.SyntaxKind.PlusPlusToken, ts.SyntaxKind.MinusMinusToken].includes(parent.operator);
  return isStepped || ts.isDeleteExpression(parent) || ts.isNewExpression(parent);
}

function needsShield(node) {
  if (!ts.isPropertyAccessExpression(node) || !MEMBERS.has(node.name.text) || isWritten(node)) return false;
  const holder = node.expression;
  return !ts.isArrayLiteralExpression(holder) && !/^(this|super|window|globalThis(\.\w+)?)$/.test(holder.getText());
}

/** `code` is a whole bundle with no optional chains. */
export function shielded(code) {
  const insertions = [];
  const visit = (node) => {
    if (needsShield(node)) insertions.push([node.getStart(), '__shield(']);
    ts.forEachChild(node, (child) => {
      visit(child);
      if (child === node.expression && needsShield(node)) insertions.push([child.end, `,"${node.name.text}")`]);
    });
  };
  visit(parse('bundle.js', code));
  let result = '';
  let from = 0;
  for (const [at, text] of insertions) {
    result += code.slice(from, at) + text;
    from = at;
  }
  const source = readFileSync(new URL('../src/injected/shield.ts', import.meta.url), 'utf8');
  const shield = transformSync(source.replace('export function', 'function'), { loader: 'ts' }).code;
  return `const __shield = (() => {${shield}return shield;})();\n${result}${code.slice(from)}`;
}
