import { withPageBuiltIns } from '../natives';

/** Past the element's own setter, by which React would take the change for its own and ignore it. */
export function setValue(field: HTMLInputElement, value: string): void {
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value')!.set!.call(field, value);
}

export function announceChange(field: Element): void {
  const input = new Event('input', { bubbles: true, composed: true });
  const change = new Event('change', { bubbles: true });
  withPageBuiltIns(() => {
    field.dispatchEvent(input);
    field.dispatchEvent(change);
  });
}
