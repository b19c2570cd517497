// Turns TypeScript's types into plain data that names no file.
// A shape is a text (`string`, `"cdp"`, or `#Name` for an entry of the table) or an object with a `kind`.
import ts from 'typescript';

const { ModifierFlags, ObjectFlags, SignatureKind, SymbolFlags, TypeFlags } = ts;

const isOurs = (declaration) => !declaration.getSourceFile().fileName.includes('/node_modules/');
const isForeign = (symbol) => symbol?.declarations?.length > 0 && !symbol.declarations.some(isOurs);
const modifiersOf = (declaration) => (declaration ? ts.getCombinedModifierFlags(declaration) : 0);
const isHidden = (declaration) => (modifiersOf(declaration) & ModifierFlags.NonPublicAccessibilityModifier) !== 0;
/** Leaves out what is false or empty, which keeps the record small. */
const compact = (object) => Object.fromEntries(Object.entries(object).filter(([, each]) => each && each.length !== 0));

export class Shapes {
  table = {};
  #checker;
  #ids = new Map();

  constructor(checker) {
    this.#checker = checker;
  }

  of = (type) => {
    const checker = this.#checker;
    if (type.flags & TypeFlags.TypeParameter) return 'a type parameter';
    if (type.flags & TypeFlags.Substitution) return this.of(type.baseType);
    if (type.flags & (TypeFlags.Index | TypeFlags.IndexedAccess)) return 'a part of a type parameter';
    if (type.flags & TypeFlags.Conditional) return this.#computed(type, type.root.node);
    if (type.isUnion()) return { kind: 'union', parts: type.types.map(this.of) };
    if (type.isIntersection()) {
      const isPlain = type.types.every((part) => part.flags & TypeFlags.Object && !this.#isGenericMap(part));
      return isPlain ? this.#object(type) : { kind: 'intersection', parts: type.types.map(this.of) };
    }
    if (!(type.flags & TypeFlags.Object)) return checker.typeToString(type);
    if (this.#isGenericMap(type)) return this.#computed(type, type.declaration);
    if (!(type.objectFlags & (ObjectFlags.Reference | ObjectFlags.ClassOrInterface))) return this.#object(type);

    const count = type.target?.typeParameters?.length ?? 0;
    const args = count > 0 ? checker.getTypeArguments(type).slice(0, count).map(this.of) : [];
    if (checker.isTupleType(type)) return { kind: 'generic', of: `tuple ${type.target.elementFlags}`, args };
    const of = isForeign(type.symbol) ? type.symbol.name : this.#object(type.target ?? type);
    return count > 0 ? { kind: 'generic', of, args } : of;
  };

  typeParameters(parameters = []) {
    return parameters.map((parameter) => {
      const { constraint, default: fallback } = parameter.symbol.declarations[0];
      return compact({
        limit: constraint ? this.#written(constraint) : 'unknown',
        fallback: fallback && this.#written(fallback),
      });
    });
  }

  #written = (node) => this.of(this.#checker.getTypeFromTypeNode(node));

  #isGenericMap(type) {
    if (!(type.objectFlags & ObjectFlags.Mapped)) return false;
    const flags = ts.NodeBuilderFlags.InTypeAlias | ts.NodeBuilderFlags.IgnoreErrors;
    return ts.isMappedTypeNode(this.#checker.typeToTypeNode(type, undefined, flags));
  }

  /** A type that waits for its arguments. It is read as written, since expanding it may never end. */
  #computed(type, node) {
    const of = this.#entry(node, type.aliasSymbol?.name ?? 'computed', () => {
      const cases = {};
      let rest = node;
      for (; ts.isConditionalTypeNode(rest); rest = rest.falseType)
        cases[`extends ${rest.extendsType.getText().replace(/\s+/g, ' ')}`] = this.#written(rest.trueType);
      if (ts.isMappedTypeNode(rest)) cases[rest.questionToken ? 'any key' : 'each key'] = this.#written(rest.type);
      else cases.otherwise = this.#written(rest);
      return { kind: 'computed', cases };
    });
    // Those of our own aliases are type parameters, or the alias's own recursion.
    return { kind: 'generic', of, args: isOurs(node) ? [] : (type.aliasTypeArguments ?? []).map(this.of) };
  }

  #object(type) {
    const checker = this.#checker;
    const isClassValue = type.symbol?.flags & SymbolFlags.Class && !type.isClass();
    const isNamed = isClassValue || type.isClassOrInterface();
    const alias = isForeign(type.aliasSymbol) ? undefined : type.aliasSymbol?.name;
    const name = isNamed ? `${isClassValue ? 'typeof ' : ''}${type.symbol.name}` : alias;
    const signatures = (kind) =>
      checker
        .getSignaturesOfType(type, kind)
        .filter(({ declaration }) => !isHidden(declaration))
        .map((signature) => this.#signature(signature));
    const describe = () =>
      compact({
        kind: 'object',
        isClass: type.isClass(),
        isAbstract: isClassValue && (modifiersOf(type.symbol.valueDeclaration) & ModifierFlags.Abstract) !== 0,
        members: this.#members(type),
        indexes: checker.getIndexInfosOfType(type).map((index) => this.of(index.type)),
        calls: signatures(SignatureKind.Call),
        constructors: signatures(SignatureKind.Construct),
      });
    return name ? this.#entry(type, name, describe) : this.#shared(describe());
  }

  #members(type) {
    const members = this.#checker
      .getPropertiesOfType(type)
      .filter(({ name }) => !/^(#|__@|__#|prototype$)/.test(name))
      .map((member) => {
        const { flags, valueDeclaration } = member;
        const isGetter = (flags & SymbolFlags.Accessor) === SymbolFlags.GetAccessor;
        const facts = {
          type: isForeign(member) ? 'inherited' : this.of(this.#checker.getTypeOfSymbol(member)),
          isOptional: (flags & SymbolFlags.Optional) !== 0,
          isReadonly: isGetter || (modifiersOf(valueDeclaration) & ModifierFlags.Readonly) !== 0,
          isHidden: isHidden(valueDeclaration),
        };
        return [member.name, compact(facts)];
      });
    return members.length > 0 && Object.fromEntries(members);
  }

  #signature(signature) {
    const checker = this.#checker;
    const [parameters] = checker.getExpandedParameters(signature);
    return compact({
      generics: this.typeParameters(signature.typeParameters),
      parameters: parameters.map((each) => this.of(checker.getTypeOfSymbol(each))),
      required: parameters.filter((each) => isRequired(each)).length,
      hasRest: parameters.some((each) => isRest(each)),
      result: this.of(signature.getReturnType()),
    });
  }

  #entry(key, name, describe) {
    if (this.#ids.has(key)) return this.#ids.get(key);
    let id = `#${name}`;
    for (let number = 2; id in this.table; number++) id = `#${name} ${number}`;
    // Before it is described, since it may refer to itself.
    this.#ids.set(key, id);
    this.table[id] = null;
    this.table[id] = describe();
    return id;
  }

  /** Hundreds of methods have the same signature, which is kept once. */
  #shared(shape) {
    return this.#entry(JSON.stringify(shape), String(this.#ids.size), () => shape);
  }
}

// A parameter that was spread from a tuple has check flags in place of a declaration.
function isRest(parameter) {
  return Boolean(
    parameter.valueDeclaration?.dotDotDotToken || ts.getCheckFlags(parameter) & ts.CheckFlags.RestParameter,
  );
}

function isRequired(parameter) {
  const isOptional =
    parameter.valueDeclaration?.questionToken || ts.getCheckFlags(parameter) & ts.CheckFlags.OptionalParameter;
  return !isOptional && !isRest(parameter);
}
