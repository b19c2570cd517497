import { byId } from '../../report/client/dom.js';

/** A button that is out of use keeps the focus, which a `disabled` one would lose. */
export function enable(id: string, isEnabled: boolean): void {
  byId(id).ariaDisabled = String(!isEnabled);
}

export function onPress(id: string, act: (event: MouseEvent) => void): void {
  const button = byId(id);
  button.addEventListener('click', (event) => {
    if (button.ariaDisabled !== 'true') act(event);
  });
}

/** Text that stays the same keeps the user's selection, and is not announced again. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function setOptions(select: HTMLSelectElement, options: [value: string, label: string][], chosen: string): void {
  const key = JSON.stringify(options);
  if (select.dataset.options !== key)
    select.replaceChildren(...options.map(([value, label]) => new Option(label, value)));
  select.dataset.options = key;
  if (select.value !== chosen) select.value = chosen;
}
