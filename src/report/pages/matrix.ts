// The table of all tests, by browser. The page draws it from data, a part at a time.
import { attachmentOf } from '../attachments.js';
import { groupBy } from '../group.js';
import { outcomeOf } from '../history/record.js';
import { expectedFailureOf, whereLabel } from '../labels.js';
import { linksOf } from '../links.js';
import type { Link, RunResult, TestResult } from '../model.js';
import { duration, oneLine } from '../text.js';
import { datedLabel } from '../verdict.js';
import { hrefOf, markup } from './markup.js';

export interface Cell {
  /** The status, then what else the filters look for. */
  labels: string[];
  time: string;
  /** A letter for each recent run, ending with this one. */
  runs: string;
  /** For each but this one, its index in the matrix's `runs`, with spaces between. */
  runsIn?: string;
  trace?: string;
}

export interface Matrix {
  columns: string[];
  /** For each column, the words by which the search finds it. */
  browsers: string[];
  /** The earlier runs, and then this one. */
  runs: string[];
  /** `name` is `Class.method`. */
  rows: { title: string; name: string; place: string; links?: Link[]; cells: (Cell | null)[] }[];
}

const FILTERS = [
  'failed',
  'new',
  'known',
  'flaky',
  'quarantined',
  'expected failure',
  'fixed',
  'slower',
  'passed',
  'skipped',
  'not run',
];

export const MATRIX = markup`<section id="all" aria-label="All tests"><h2>All tests</h2>
<div class="tools"><input type="search" aria-label="Search" placeholder="Name, file, tag or browser  ( / )">
<select aria-label="Show"><option value="">Every result</option>${FILTERS.map((name) => markup`<option>${name}</option>`)}</select>
<span role="status" class="muted"></span></div>
<noscript><p>This table needs JavaScript.</p></noscript>
<div class="card scroll" tabindex="0" role="group" aria-label="Tests by browser"><table><thead></thead><tbody></tbody></table></div>
<button hidden>Show more</button></section>`;

export function matrixOf(run: RunResult): Matrix {
  const { tests, recentRuns = [] } = run;
  // A variant that is only a browser shares a column with the tests that name that browser.
  const columnOf = (test: TestResult) => whereLabel(test).replace(/(^|, )browser=/, '$1');
  const columns = [...new Set(tests.map(columnOf))];
  const rows = groupBy(tests, (test) => [test.file, test.className, test.name]).map((same) => {
    const [{ suiteTitle, title, className, name, file, tags }] = same;
    const cells = new Map(same.map((test) => [columnOf(test), cellOf(test)]));
    return {
      title: oneLine(`${suiteTitle} › ${title}`),
      name: oneLine(`${className}.${name}`),
      place: oneLine([file, ...tags.map((tag) => `@${tag.replace(/^@/, '')}`)].join(' ')),
      links: same[0].links && linksOf(same[0]),
      cells: columns.map((column) => cells.get(column) ?? null),
    };
  });
  const browsers = columns.map((column) => {
    const { browser } = tests.find((test) => columnOf(test) === column)!;
    return [column, ...run.browsers.filter(({ alias }) => alias === browser).map(({ name }) => name)].join(' ');
  });
  return { columns, browsers, runs: [...recentRuns, run].map(datedLabel), rows };
}

function cellOf(test: TestResult): Cell {
  const { status, notRun, trend, fixed, usualMs, recent = '', attempts } = test;
  const labels = [
    notRun ? 'not run' : status,
    status === 'failed' && trend,
    expectedFailureOf(test) && 'expected failure',
    fixed && 'fixed',
    usualMs !== undefined && 'slower',
  ];
  const telling = attempts.findLast((attempt) => attempt.status === 'failed') ?? attempts.at(-1);
  const trace = telling && attachmentOf(telling.attachments, 'trace');
  return {
    labels: labels.filter((label) => typeof label === 'string'),
    time: attempts.length > 0 ? duration(test.durationMs) : '',
    runs: recent + (outcomeOf(test) ?? ''),
    runsIn: test.recentIn,
    trace: trace && hrefOf(trace.path),
  };
}
