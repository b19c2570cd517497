// HTML in which every value is text unless it is markup already.
import { randomUUID } from 'node:crypto';
import { bundle } from '../../support/package.js';
import { escapeMarkup } from '../text.js';

export class Markup {
  constructor(readonly source: string) {}
}

type Content = Markup | string | number | false | undefined | Content[];

export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.reduce((source, part, at) => source + sourceOf(values[at - 1]) + part));
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  return content === false || content === undefined ? '' : escapeMarkup(String(content)).replaceAll('"', '&quot;');
}

/** A link to a file, from the folder that the path starts at. */
export function hrefOf(file: string): string {
  return `./${Buffer.from(file).toString().split('/').map(encodeURIComponent).join('/')}`;
}

export interface PageParts {
  title: string;
  body: Markup;
  /** The name of a bundle from src/report/client, the data that it reads, and code that runs before it. */
  script?: { name: string; data: unknown; before?: string };
  /** The name of a bundle of styles, in place of the reports' own. */
  style?: string;
  /** It may talk to its server, and frame that one's pages. */
  isServed?: boolean;
}

/** One file that needs no network, and runs no script but its own. */
export function page({ title, body, script, style = 'style', isServed }: PageParts): string {
  const nonce = randomUUID();
  const policy = `default-src 'none'; img-src 'self' file: data:; media-src 'self' file:; font-src data:; style-src 'unsafe-inline'; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'${isServed ? "; connect-src 'self'; frame-src 'self'" : ''}`;
  const data = new Markup(JSON.stringify(script?.data ?? null).replaceAll('<', '\\u003c'));
  const code = script?.before?.replace(/<(?=\/script|!--)/gi, '\\x3c');
  const before = code && markup`<script nonce="${nonce}">${new Markup(code)}</script>`;
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="generator" content="Selenaut">
<meta name="viewport" content="width=device-width, initial-scale=1"><meta http-equiv="content-security-policy" content="${policy}">
<title>${title}</title><link rel="icon" href="data:,"><style>${new Markup(bundle(style))}</style></head>
<body>${body}${script && markup`<script id="data" type="application/json">${data}</script>${before}<script nonce="${nonce}">${new Markup(bundle(script.name))}</script>`}</body></html>
`.source;
}
