import { selectDeep } from '../dom';

/** What the browser would submit, or would if the root were a form. */
export function parametersOf(root: Element): [string, string][] {
  const pairs: [string, string][] = [];
  if (root.localName === 'form') {
    new FormData(root as HTMLFormElement).forEach((value, name) =>
      pairs.push([name, typeof value === 'string' ? value : value.name]),
    );
    return pairs;
  }
  for (const control of selectDeep(root, ':is(input, select, textarea)[name]:enabled') as HTMLInputElement[]) {
    if (
      /^(submit|button|reset|image)$/.test(control.type) ||
      (/^(checkbox|radio)$/.test(control.type) && !control.checked)
    )
      continue;
    const chosen = control.matches('select')
      ? Array.from((control as Element as HTMLSelectElement).selectedOptions, ({ value }) => value)
      : undefined;
    for (const value of chosen ?? (control.files ? Array.from(control.files, ({ name }) => name) : [control.value]))
      pairs.push([control.name, value]);
  }
  return pairs;
}
