// A row's `data-at` lets the viewer mark what happened during the chosen step.
import type { LogLine } from '../model.js';
import { duration } from '../text.js';
import { type Markup, markup } from './markup.js';
import type { TracedRequest } from './trace-page.js';

const LONGEST_URL = 300;

export function logTable(all: LogLine[], hasNetworkTable: boolean): Markup {
  const logs = all.filter(({ source, level }) => !(hasNetworkTable && source === 'network' && level === 'debug'));
  if (logs.length === 0) return markup`<p class="muted">Nothing was logged.</p>`;
  const row = ({ atMs, level, source, text }: LogLine) =>
    markup`<tr data-at="${atMs}" class="level-${level}"><td>${seconds(atMs)}</td><td>${source}</td><td>${text}</td></tr>`;
  return markup`<table class="log"><thead><tr><th>Time</th><th>Source</th><th>Message</th></tr></thead><tbody>${logs.map(row)}</tbody></table>`;
}

export function networkTable(requests: TracedRequest[], totalMs: number): Markup {
  const home = URL.parse(requests[0]!.url)?.origin;
  const share = (ms: number) => ((100 * Math.max(0, ms)) / Math.max(1, totalMs)).toFixed(1);
  const row = ({ method, url, startMs, durationMs, outcome, body }: TracedRequest) => {
    const isBad = typeof outcome === 'number' ? outcome >= 400 : outcome !== 'called off';
    const address = (url.startsWith(`${home}/`) ? url.slice(home!.length) : url).slice(0, LONGEST_URL);
    return markup`<tr data-at="${startMs}" class="${isBad && 'level-error'}"><td>${seconds(startMs)}</td><td>${outcome}</td><td>${duration(durationMs)}</td>
<td class="span"><i style="margin-left:${share(startMs)}%;width:${share(Math.min(durationMs, totalMs - startMs))}%"></i></td>
<td>${method} ${address}${body && markup`<pre tabindex="0">${body}</pre>`}</td></tr>`;
  };
  return markup`<table class="log requests"><thead><tr><th>Time</th><th>Status</th><th>Took</th><th>When</th><th>Request</th></tr></thead><tbody>${requests.map(row)}</tbody></table>`;
}

function seconds(ms: number): string {
  return `${(ms / 1000).toFixed(2)} s`;
}
