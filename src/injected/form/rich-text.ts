import { ELEMENT_NODE, TEXT_NODE } from '../dom';

/** A line for each block and `<br>`. `innerText` would put two between paragraphs. */
export function richText(host: Element): string {
  const lines: string[] = [];
  let line: string | undefined;
  const end = () => {
    if (line !== undefined) lines.push(line);
    line = undefined;
  };
  const visit = (parent: Element, keepsSpace: boolean) => {
    for (const node of parent.childNodes) {
      const text = node.nodeType === TEXT_NODE ? node.nodeValue! : '';
      if (keepsSpace ? text : /[^ \t\r\n]/.test(text) || (text && line))
        line = (line ?? '') + (keepsSpace ? text : text.replace(/[ \t\r\n]+/g, ' '));
      if (node.nodeType !== ELEMENT_NODE) continue;
      const { display, whiteSpace } = getComputedStyle(node as Element);
      if ((node as Element).localName === 'br') line ??= '';
      else if (display === 'none') continue;
      const breaks = (node as Element).localName === 'br' || !/^(inline|contents)/.test(display);
      if (breaks) end();
      visit(node as Element, /^(pre|break)/.test(whiteSpace));
      if (breaks) end();
    }
  };
  visit(host, /^(pre|break)/.test(getComputedStyle(host).whiteSpace));
  end();
  return lines.join('\n').replaceAll('\u00a0', ' ');
}
