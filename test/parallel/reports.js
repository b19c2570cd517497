// A report folder without what differs from one run to the next.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { readResults } from '../support/project.js';

const TIMES = ['startedAt', 'durationMs', 'startMs', 'atMs', 'tracingMs'];
const TIMES_IN_TEXT = /^Run {6}.*|^ *\d+\.\d{3} | +[\d.]+ m?s\b/gm;

export function timeless(out) {
  // The results and the commands in the reports name their own folder.
  const name = path.basename(out);
  const read = (file) => readFileSync(path.join(out, file), 'utf8').replaceAll(`--out ${name}`, '--out OUT');
  const results = JSON.stringify({ ...readResults(out), id: undefined }, (key, value) =>
    TIMES.includes(key) || (key === 'out' && value === name) ? undefined : value,
  );
  const files = readdirSync(out, { recursive: true }).sort();
  return {
    results: JSON.parse(results),
    junit: read('junit.xml').replaceAll(/ (time|timestamp)="[^"]*"| +\d+\.\d{3}(?= {2}debug)/g, ''),
    files,
    texts: files.filter((file) => file.endsWith('.txt')).map((file) => read(file).replaceAll(TIMES_IN_TEXT, '')),
  };
}
