// These files run in the report's pages. They are bundled at build time.

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function pageData<T>(): T {
  return JSON.parse(document.getElementById('data')!.textContent) as T;
}
