// What mochawesome's page lacks: the facts of the run, links to files, and line breaks in messages.
import { browserLabel } from './labels.js';
import type { RunResult } from './model.js';
import { escapeMarkup } from './text.js';
import { totalsLine } from './totals.js';

const STYLE = `
  [class*='test--error-message'] { white-space: pre-wrap; }
  [class*='test--expanded'] [class*='test--error-message'] { display: none; }
  [class*='test--hook'] [class*='test--error-message'] { display: block; }
  [class*='test--code-snippet'] { white-space: pre-wrap; overflow-wrap: anywhere; }
  [class*='test--image---'] { max-height: 480px; border: 1px solid #cfd8dc; }
  #run-facts dl { display: grid; grid-template-columns: max-content 1fr; gap: 4px 24px; margin: 0 0 20px;
    padding: 16px; background: #fff; font-size: 13px; box-shadow: 0 1px 3px rgb(0 0 0 / 25%); }
  #details > li { list-style: none; }
  #run-facts dt { color: #666; }
  #run-facts dd { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere; }
`;

// In a test's context, only an attachment's value starts with "./": text starts with a space.
const SCRIPT = `
  document.getElementById('details').prepend(document.getElementById('run-facts'));
  new MutationObserver(() => {
    for (const code of document.querySelectorAll('[class*="test--context-item---"] code')) {
      const path = code.textContent;
      const isLink = /^ https?:\\S+\\n$/i.test(path) && code.closest('[class*="test--context-item---"]').textContent.startsWith('Link: ');
      if (code.firstElementChild || !(isLink || path.startsWith('./'))) continue;
      const textContent = isLink ? path.trim() : decodeURIComponent(path.slice(2));
      const link = { href: path.trim().replaceAll('\\u2060', ''), textContent, target: '_blank', rel: 'noreferrer' };
      code.replaceChildren(Object.assign(document.createElement('a'), link));
    }
  }).observe(document.getElementById('report'), { childList: true, subtree: true });
`;

export function withAdditions(html: string, run: RunResult): string {
  const rows = facts(run).map(([name, value]) => `<dt>${name}</dt><dd>${escapeMarkup(value)}</dd>`);
  const section = `<section id="run-facts" aria-label="Run"><dl>${rows.join('')}</dl></section>`;
  // The empty icon keeps a browser from asking a CI server for one.
  const head = `<link rel="icon" href="data:,"/><style>${STYLE}</style>`;
  const headEnd = html.indexOf('</head>');
  const bodyEnd = html.lastIndexOf('</body>');
  const body = `${section}<script>${SCRIPT}</script>`;
  return html.slice(0, headEnd) + head + html.slice(headEnd, bodyEnd) + body + html.slice(bodyEnd);
}

function facts(run: RunResult): [string, string][] {
  const rows: [string, string][] = [
    ['Result', totalsLine(run)],
    ['Started', run.startedAt],
  ];
  if (run.shard) rows.push(['Shard', `${run.shard.index} of ${run.shard.total}`]);
  if (run.baseUrls.length > 0) rows.push(['Application', run.baseUrls.join('\n')]);
  for (const info of run.browsers) rows.push(['Browser', `${info.alias}: ${browserLabel(info)}\n${info.userAgent}`]);
  return rows;
}
