import { attachmentOf, captioned } from '../attachments.js';
import { byCause, headingOf } from '../cause.js';
import { FROM_REPORT_FOLDER, formatAttempt, formatChanges, formatRepair } from '../failure-text.js';
import { REPORT_FILES } from '../folder.js';
import { browserLabel, runProblem, testLabel } from '../labels.js';
import { linksOf } from '../links.js';
import type { RunResult, TestResult } from '../model.js';
import { duration, plural } from '../text.js';
import { shownTotals } from '../totals.js';
import { remarksOn, type Section, sectionsOf, timeLabel, verdictOf } from '../verdict.js';
import { chart } from './chart.js';
import { comparisons } from './comparison.js';
import { hrefOf, type Markup, markup, page } from './markup.js';
import { MATRIX, matrixOf } from './matrix.js';
import { videoOf } from './video.js';

// The table at the end has all of them.
const MOST_CARDS = 50;
const MOST_LINES = 500;
const MOST_TESTS = 20;
const LONGEST_MESSAGE = 4000;

type Cause = [TestResult, ...TestResult[]];

/** Everything but the table of all tests is plain HTML, for servers that allow no script in artefacts. */
export function indexPage(run: RunResult): string {
  const { tone, headline, reason } = verdictOf(run);
  const problem = runProblem(run);
  const sections = sectionsOf(run);
  const body = markup`<header class="verdict ${tone}"><div class="column"><h1>${headline}</h1><p>${reason}</p></div></header>
<main class="column">
${problem !== undefined && markup`<pre class="notice bad" tabindex="0">${problem}</pre>`}
${causeList(sections)}
<div class="overview">${facts(run)}<div>${counts(run)}${chart(run)}</div></div>
${run.warnings?.map((warning) => markup`<p class="notice warn">${warning}</p>`)}
${sections.map((each, place) => section(each, place, run))}
${MATRIX}
</main>`;
  return page({ title: `${headline}: ${reason}`, body, script: { name: 'index-page', data: matrixOf(run) } });
}

function facts(run: RunResult): Markup {
  const link = (file: string) => markup`<a href="${file}">${file}</a> `;
  const rows: [string, Markup | Markup[] | string | undefined][] = [
    ['Build', [run.build, run.commit && `commit ${run.commit.slice(0, 8)}`].filter(Boolean).join(', ')],
    ['Started', `${timeLabel(run.startedAt)}, and took ${duration(run.durationMs)}`],
    ['Application', run.baseUrls.join('\n')],
    ['Browsers', run.browsers.map((info) => `${info.alias}: ${browserLabel(info)}`).join('\n')],
    ['Details', [REPORT_FILES.html, REPORT_FILES.summary, REPORT_FILES.junit].map(link)],
  ];
  return markup`<dl class="facts">${rows.map(([name, value]) => value && markup`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;
}

function counts(run: RunResult): Markup {
  return markup`<ul class="counts">${shownTotals(run).map(([name, count]) => markup`<li class="${count > 0 && name.replaceAll(' ', '-')}"><b>${count}</b> ${name}</li>`)}</ul>`;
}

/** Every cause on a line, which leads to its card. */
function causeList(sections: Section[]): Markup | false {
  const lines = sections.flatMap(({ hasFailures, tone, label, tests }, place) =>
    (hasFailures ? byCause(tests) : []).map((cause, at) => {
      const href = at < MOST_CARDS ? `#cause-${place}-${at}` : '#all';
      return markup`<li class="${tone}"><a href="${href}"><span class="count">${plural(cause.length, 'test')}</span> <span class="heading">${headingOf(cause[0]) || 'Unknown cause'}</span> <span class="muted">${label}</span></a></li>`;
    }),
  );
  return (
    lines.length > 0 &&
    markup`<nav class="card causes" aria-label="Causes"><ul>${lines.slice(0, MOST_LINES)}</ul>${more(lines.length - MOST_LINES, 'cause')}</nav>`
  );
}

function section({ title, tone, hasFailures, tests }: Section, place: number, run: RunResult): Markup {
  const causes = hasFailures ? byCause(tests) : [];
  const content = hasFailures
    ? [
        causes.slice(0, MOST_CARDS).map((each, at) => card(each, `cause-${place}-${at}`, run)),
        more(causes.length - MOST_CARDS, 'cause'),
      ]
    : markup`<div class="card">${testList(tests)}</div>`;
  return markup`<section class="${tone}" aria-label="${title}"><h2>${title} <span class="count">${tests.length}</span></h2>${content}</section>`;
}

function card(tests: Cause, id: string, run: RunResult): Markup {
  const attempt = tests[0].attempts.findLast(({ status }) => status !== 'passed');
  const attachments = attempt?.attachments ?? [];
  const visual = comparisons(attachments, (file) => hrefOf(file.path));
  const picture = visual.length === 0 && attachmentOf(attachments, 'screenshot');
  const video = attempt && videoOf(attempt);
  const changes = tests[0].changes && markup`<pre class="changes" tabindex="0">${formatChanges(tests[0])}</pre>`;
  const repair =
    formatRepair(tests[0], run) && markup`<pre class="changes" tabindex="0">${formatRepair(tests[0], run)}</pre>`;
  const evidence =
    attempt &&
    markup`<details${id === 'cause-0-0' && ' open'}><summary>${tests.length > 1 ? 'What the first of them saw' : 'What it saw'}</summary>
<div class="evidence"><pre tabindex="0">${formatAttempt(attempt, FROM_REPORT_FOLDER).slice(0, LONGEST_MESSAGE)}</pre>
${video}${picture && !video && markup`<a href="${hrefOf(picture.path)}"><img loading="lazy" alt="The page at the failure" src="${hrefOf(picture.path)}"></a>`}</div>${visual}</details>`;
  return markup`<article class="card" id="${id}"><h3>${headingOf(tests[0]) || 'Unknown cause'}${tests.length > 1 && markup` <span class="count">${tests.length} tests</span>`}</h3>${testList(tests)}${changes}${repair}${evidence}</article>`;
}

function testList(tests: TestResult[]): Markup {
  // Failures of one source may each have seen another effect of it.
  const seenBy = ({ changes }: TestResult) => changes?.lines[0];
  const haveSeenAlike = new Set(tests.map(seenBy)).size === 1;
  const item = (test: TestResult) => {
    const files = test.attempts.flatMap(({ attachments }, at) => {
      const number = test.attempts.length > 1 ? ` ${at + 1}` : '';
      return captioned(attachments, 'link').map(
        ([text, file]) => markup` <a href="${hrefOf(file.path)}">${text}${number}</a>`,
      );
    });
    const links = linksOf(test).map(({ title, url }) => markup` <a href="${url}" rel="noreferrer">${title}</a>`);
    return markup`<li><span>${testLabel(test)} <span class="muted">${remarksOn(test).join(' · ')}</span>${links}${!haveSeenAlike && markup`<small class="muted">${seenBy(test)}</small>`}</span><span class="links">${files}</span></li>`;
  };
  return markup`<ul class="tests">${tests.slice(0, MOST_TESTS).map(item)}</ul>${more(tests.length - MOST_TESTS, 'test')}`;
}

function more(count: number, noun: string): Markup | false {
  return (
    count > 0 && markup`<p class="muted">And ${plural(count, `more ${noun}`)}: see <a href="#all">all tests</a>.</p>`
  );
}
