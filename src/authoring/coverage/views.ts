// The coverage of page objects, for the terminal and as coverage.html.
import { type Markup, markup, page } from '../../report/pages/markup.js';
import { plural } from '../../report/text.js';
import type { Coverage, PageCoverage } from './coverage.js';

const MOST_NAMED = 8;

export function coverageLines({ pages, unusedFields, unopened }: Coverage): string[] {
  const some = (names: string[]) =>
    names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '');
  return [
    ...pages.flatMap((each) => [
      `${each.place}  ${each.page}: ${shareOf(each)}`,
      ...(each.untouched.length > 0 ? [`  untouched: ${some(each.untouched)}`] : []),
    ]),
    ...(unusedFields.length > 0 ? ['', `${plural(unusedFields.length, 'field')} that no test uses:`] : []),
    ...unusedFields.map(({ field, place }) => `  ${place}  ${field}`),
    ...(unopened.length > 0
      ? [
          '',
          `${plural(unopened.length, 'linked screen')} that no test opened:`,
          `  ${some(unopened.map(({ path }) => path))}`,
        ]
      : []),
    '',
    totalOf(pages),
  ];
}

export function coveragePage({ pages, unusedFields, unopened }: Coverage): string {
  const list = (title: string, rows: [string, string][]) =>
    rows.length > 0 &&
    markup`<section aria-label="${title}"><h2>${title} <span class="count">${rows.length}</span></h2><div class="card"><ul class="tests">${rows.map(([name, remark]) => markup`<li><span>${name} <span class="muted">${remark}</span></span></li>`)}</ul></div></section>`;
  const body = markup`<header class="verdict unsure"><div class="column"><h1>What the tests never touch</h1><p>${totalOf(pages)}</p></div></header>
<main class="column">
<section aria-label="Pages"><h2>Pages <span class="count">${pages.length}</span></h2>${pages.map(card)}</section>
${list(
  'Fields that no test uses',
  unusedFields.map(({ field, place }) => [field, place]),
)}
${list(
  'Linked screens that no test opened',
  unopened.map(({ path, from }) => [path, `from ${from}`]),
)}
</main>`;
  return page({ title: 'What the tests never touch', body });
}

function card(coverage: PageCoverage, at: number): Markup {
  const { page: name, place, path, untouched, views } = coverage;
  const figure = ({ path: shown, picture }: PageCoverage['views'][number]) =>
    markup`<figure class="view"><figcaption class="muted">${shown}</figcaption><img alt="${name} at ${shown}, with its untouched controls outlined" src="data:image/png;base64,${picture.toString('base64')}"></figure>`;
  return markup`<article class="card"><h3>${name}</h3><p>${shareOf(coverage)} <span class="muted">${[path, place].filter(Boolean).join(' · ')}</span></p>
${untouched.length > 0 && markup`<p>Untouched: ${untouched.join(', ')}</p>`}
${views.length > 0 && markup`<details${at === 0 && ' open'}><summary>${plural(views.length, 'view')}, with the untouched controls outlined in red</summary>${views.map(figure)}</details>`}</article>`;
}

function shareOf({ controls, untouched, views }: PageCoverage): string {
  return views.length === 0
    ? 'no passing test has stored a view of it'
    : `${controls - untouched.length} of ${plural(controls, 'control')} touched`;
}

function totalOf(pages: PageCoverage[]): string {
  const [all, untouched] = [
    pages.reduce((sum, each) => sum + each.controls, 0),
    pages.flatMap((each) => each.untouched).length,
  ];
  return `Tests touch ${all - untouched} of ${plural(all, 'control')} on ${plural(pages.filter(({ views }) => views.length > 0).length, 'page')}.`;
}
