import { byCause, headingOf } from './cause.js';
import { repairCommand } from './commands.js';
import { formatRepair } from './failure-text.js';
import { runProblem, testLabel } from './labels.js';
import { linksOf } from './links.js';
import type { RunResult, TestResult } from './model.js';
import { oneLine } from './text.js';
import { totalsLine } from './totals.js';
import { markLabel, remarksOn, sectionsOf, verdictOf } from './verdict.js';

// Chat services cut long messages.
const MOST_ENTRIES = 10;
const MOST_TESTS_OF_A_CAUSE = 5;
const SIGNS = { good: '✅', bad: '❌', unsure: '⚠️' };

export function summaryMarkdown(run: RunResult): string {
  const { tone, headline, reason } = verdictOf(run);
  const problem = runProblem(run);
  const blocks = [
    `## ${SIGNS[tone]} ${headline}: ${reason}`,
    `${totalsLine(run)} · ${plain(markLabel(run))}`,
    ...(problem === undefined ? [] : [code(problem)]),
    ...sectionsOf(run).flatMap(({ title, hasFailures, tests }) => [
      `### ${title} (${tests.length})`,
      hasFailures
        ? list(byCause(tests), MOST_ENTRIES, (each) => causeEntry(each, run))
        : list(tests, MOST_ENTRIES, testEntry),
    ]),
    '_Written by Selenaut. The full report is index.html._',
  ];
  return `${blocks.join('\n\n')}\n`;
}

function causeEntry(tests: [TestResult, ...TestResult[]], run: RunResult): string {
  const repair = formatRepair(tests[0], run) && ` A repair is likely: ${code(repairCommand(run))}`;
  return `${code(headingOf(tests[0]) || 'unknown cause')}${repair}\n${list(tests, MOST_TESTS_OF_A_CAUSE, testEntry).replace(/^/gm, '  ')}`;
}

function testEntry(test: TestResult): string {
  const escaped = (url: string) =>
    new URL(url).href.replace(/[()\\`<>|]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  const links = linksOf(test).map(({ title, url }) => `[${plain(title)}](${escaped(url)})`);
  return [plain([testLabel(test), ...remarksOn(test)].join(' · ')), ...links].join(' · ');
}

function list<T>(items: T[], most: number, show: (item: T) => string): string {
  const more = items.length > most ? [`and ${items.length - most} more`] : [];
  return [...items.slice(0, most).map(show), ...more].map((entry) => `- ${entry}`).join('\n');
}

/** No markup, link or mention comes of it. */
function plain(text: string): string {
  return oneLine(text)
    .replace(/[\\`*_[\]|~#$!]|^[-+]|(?<=^\d+)[.)]|:(?=\/\/)/g, '\\$&')
    .replace(/[&<>]/g, (sign) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[sign]!)
    .replaceAll('@', '@\u2060');
}

function code(text: string): string {
  const line = oneLine(text).slice(0, 500);
  const fence = '`'.repeat(Math.max(0, ...(line.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return fence.length > 1 ? `${fence} ${line} ${fence}` : `\`${line}\``;
}
