// The types that a built package shows through the entry points of its package.json.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { Shapes } from './shapes.js';

const OPTIONS = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, types: ['node'] };
// Parsing the libraries takes most of the time, and they are the same in every reading.
const libraries = new Map();

/** `edit` may change the text of each of the package's declaration files, for this reading only. */
export function readTypes(root, edit = (text) => text) {
  const { name, exports } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
  const entries = Object.entries(exports)
    .filter(([, { types }]) => types)
    .map(([subpath, { types }]) => [path.posix.join(name, subpath), path.join(root, types)]);
  const program = programOf(root, Object.values(Object.fromEntries(entries)), edit);
  const checker = program.getTypeChecker();
  const shapes = new Shapes(checker);
  const api = { values: {}, types: {}, table: shapes.table };
  const classFiles = {};

  for (const [entry, file] of entries) {
    const source = program.getSourceFile(file);
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(source))) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const title = `${exported.name} of ${entry}`;
      if (symbol.flags & ts.SymbolFlags.Value && !exported.declarations.some(ts.isTypeOnlyExportDeclaration))
        api.values[title] = shapes.of(checker.getTypeOfSymbol(symbol));
      if (symbol.flags & ts.SymbolFlags.Type) api.types[title] = declaredType(symbol, checker, shapes);
      if (symbol.flags & ts.SymbolFlags.Class)
        classFiles[symbol.name] = symbol.valueDeclaration.getSourceFile().fileName;
    }
    for (const { name: added } of addedToOtherPackages(source))
      api.types[`${added.text} as ${entry} extends it`] = { type: shapes.of(checker.getTypeAtLocation(added)) };
  }
  return { api, classFiles };
}

function declaredType(symbol, checker, shapes) {
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const parameters = symbol.declarations[0].typeParameters?.map((node) => checker.getTypeAtLocation(node));
  return { type: shapes.of(type), generics: shapes.typeParameters(parameters) };
}

/** Such as Mocha's `Context`. */
function addedToOtherPackages(source) {
  return source.statements
    .filter((node) => ts.isModuleDeclaration(node) && !node.name.text.startsWith('.'))
    .flatMap((node) => node.body.statements.filter(ts.isInterfaceDeclaration));
}

function programOf(root, files, edit) {
  const host = ts.createCompilerHost(OPTIONS);
  host.getCurrentDirectory = () => root;
  host.getSourceFile = (file, version) => {
    const parse = (text) => ts.createSourceFile(file, text, version);
    if (!file.includes('/node_modules/')) return parse(edit(readFileSync(file, 'utf8')));
    if (!libraries.has(file)) libraries.set(file, parse(readFileSync(file, 'utf8')));
    return libraries.get(file);
  };
  return ts.createProgram(files, OPTIONS, host);
}
