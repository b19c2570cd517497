import { byId } from '../../report/client/dom.js';
import type { ListedTest } from '../../runner/schedule/listed-test.js';
import { choices, state } from './connection.js';
import { setOptions } from './controls.js';
import { statusOf } from './statuses.js';

const STATUSES = ['failed', 'flaky', 'passed', 'quarantined', 'skipped', 'not run'];

const FILTERS: Record<string, [all: string, valuesOf: (test: ListedTest) => string[]]> = {
  // A test that is being run again stays in the list until it has its verdict.
  status: ['Any status', (test) => (STATUSES.includes(statusOf(test)) ? [statusOf(test)] : STATUSES)],
  tag: ['Any tag', ({ tags }) => tags],
  job: ['Any job', ({ job }) => (job ? [job] : [])],
  browser: ['Any browser', ({ browser }) => [browser]],
};

export function setUpFilters(onChange: () => void): void {
  byId<HTMLInputElement>('search').value = choices.get('search');
  byId('filters').addEventListener('input', ({ target }) => {
    const { id, value } = target as HTMLInputElement;
    choices.set(id, value);
    onChange();
  });
}

export function showFilters(): void {
  for (const [name, [all, valuesOf]] of Object.entries(FILTERS)) {
    const chosen = choices.get(name);
    const found = name === 'status' ? STATUSES : state.tests.flatMap(valuesOf).sort();
    const values = [...new Set([...found, ...(chosen ? [chosen] : [])])];
    byId(name).hidden = values.length === 0;
    setOptions(byId(name), [['', all], ...values.map((value): [string, string] => [value, value])], chosen);
  }
}

export function filtered(): { tests: ListedTest[]; brokenFiles: string[] } {
  const words = choices.get('search').toLowerCase().split(/\s+/).filter(Boolean);
  const isFound = (text: string) => words.every((word) => text.toLowerCase().includes(word));
  const wanted = Object.entries(FILTERS).flatMap(([name, [, valuesOf]]) => {
    const chosen = choices.get(name);
    return chosen ? [(test: ListedTest) => valuesOf(test).includes(chosen)] : [];
  });
  const textOf = ({ id, title, tags }: ListedTest) => [id, title, ...tags.map((tag) => `@${tag}`)].join(' ');
  return {
    tests: state.tests.filter(
      (test) => wanted.every((fits) => fits(test)) && (words.length === 0 || isFound(textOf(test))),
    ),
    brokenFiles: Object.keys(state.errors).filter(isFound),
  };
}
