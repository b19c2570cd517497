import { TEST_ID } from './test-id';
import { shorten, textOf } from './text';

const TELLING_ATTRIBUTES = ['id', TEST_ID, 'name', 'type', 'role', 'class'];

/** `<button id="pay" class="primary">`. Never the value, which may be a password. */
export function startTag(element: Element): string {
  const attributes = TELLING_ATTRIBUTES.filter((name) => element.getAttribute(name))
    .slice(0, 3)
    .map((name) => ` ${name}="${shorten(element.getAttribute(name)!, 50)}"`);
  return `<${element.localName}${attributes.join('')}>`;
}

export function preview(element: Element): string {
  const text = shorten(textOf(element), 60);
  return text ? `${startTag(element)}${text}</${element.localName}>` : startTag(element);
}
