// Reads the outline that a test wants: what `outline()` gives, with any line, name, state or text left out.
import type { OutlineNode, TextMatch } from '../injected/protocol.js';

const LINE =
  /^(?:- )?([a-z][a-z-]*)(?: +("(?:[^"\\]|\\.)*"|\/(?:[^/\\]|\\.)+\/[imsu]*))?((?: *\[\w+(?:=\w+)?\])*) *(?:: *(.*))?$/;

export function parseOutline(text: string): OutlineNode<TextMatch>[] {
  if (typeof text !== 'string' || text.trim() === '')
    throw new TypeError('outline() takes at least one line, such as button "Save".');
  const top: OutlineNode<TextMatch>[] = [];
  const open = [{ indent: -1, children: top }];
  for (const line of text.split(/\r?\n/).filter((each) => each.trim() !== '')) {
    const [, role, name, marks = '', own] = LINE.exec(line.trim()) ?? [];
    if (!role)
      throw new TypeError(
        `This line of the outline cannot be read: ${line.trim()}\n  Write it as in: checkbox "Gift" [checked]`,
      );
    const states = [...marks.matchAll(/(\w+)(?:=(\w+))?/g)].map(([, key, value = 'true']) => [key!, value] as const);
    const node = {
      role,
      name: name === undefined ? name : (asPattern(name) ?? (JSON.parse(name) as string)),
      states: Object.fromEntries(states),
      text: own ? (asPattern(own) ?? own) : undefined,
      children: [],
    };
    const indent = line.search(/\S/);
    while (open.at(-1)!.indent >= indent) open.pop();
    open.at(-1)!.children.push(node);
    open.push({ indent, children: node.children });
  }
  return top;
}

function asPattern(text: string): TextMatch | undefined {
  const [, source, flags = ''] = /^\/(.+)\/([imsu]*)$/.exec(text) ?? [];
  return source ? { source: new RegExp(source, flags).source, flags } : undefined;
}
