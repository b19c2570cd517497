import { escapeMarkup } from './text.js';

type Attributes = Record<string, string | number>;

export interface XmlElement {
  name: string;
  attributes: Attributes;
  children: XmlElement[];
  text: string;
}

export function element(name: string, attributes: Attributes = {}, children: XmlElement[] = []): XmlElement {
  return { name, attributes, children, text: '' };
}

export function textElement(name: string, attributes: Attributes, text: string): XmlElement {
  return { name, attributes, children: [], text };
}

export function xmlDocument(root: XmlElement): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${serialize(root, '')}`;
}

function serialize({ name, attributes, children, text }: XmlElement, margin: string): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeAttribute(String(value))}"`);
  const start = `${margin}<${name}${pairs.join('')}`;
  if (children.length > 0) {
    return `${start}>\n${children.map((child) => serialize(child, `${margin}  `)).join('')}${margin}</${name}>\n`;
  }
  return text === '' ? `${start}/>\n` : `${start}>${escapeMarkup(text)}</${name}>\n`;
}

/** A parser turns a raw line break or tab in an attribute into a space. */
function escapeAttribute(value: string): string {
  return escapeMarkup(value).replaceAll('"', '&quot;').replaceAll('\n', '&#10;').replaceAll('\t', '&#9;');
}
