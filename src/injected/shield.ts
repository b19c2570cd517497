// A form's fields hide its own members: with `<input name="matches">`, that is what `form.matches` gives. Named images
// and forms do the same to the document. So the build turns each `node.member` in the engine, and in its libraries,
// into `shield(node, 'member').member` (scripts/shield.js). This must work with any built-in broken.

const FormElement = window.HTMLFormElement;
const members = { form: readerOf(FormElement?.prototype), document: readerOf(window.Document?.prototype) };

/** Gives something whose member `key` is the DOM's own. */
export function shield(node: Record<string, unknown>, key: string): unknown {
  const isDocument = (node as unknown) === document;
  if (!isDocument && !(FormElement && node instanceof FormElement)) return node;
  // What hides a member is always an element, a list or a window.
  const found = node[key];
  if (typeof found !== 'object' || found === null) return node;
  const real = (isDocument ? members.document : members.form).call(node, key);
  return { [key]: typeof real === 'function' ? (...args: unknown[]): unknown => real.apply(node, args) : real };
}

/** As `Reflect.get(prototype, key, this)`, in syntax that no page can overwrite. */
function readerOf(prototype: object | undefined): (key: string) => unknown {
  return {
    __proto__: prototype,
    read(key: string): unknown {
      // eslint-disable-next-line @typescript-eslint/no-unsafe-member-access
      return super[key];
    },
  }.read;
}
