import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../support/project.js';

describe('docs/troubleshooting.md', () => {
  it('quotes only messages that the source has', () => {
    const read = (...parts) => readFileSync(path.join(ROOT, ...parts), 'utf8');
    const files = readdirSync(path.join(ROOT, 'src'), { recursive: true }).filter((name) => name.endsWith('.ts'));
    const source = files.map((name) => read('src', name)).join();
    const messages = [...read('docs/troubleshooting.md').matchAll(/^### `(.*)`$/gm)].map(([, message]) => message);
    expect(messages).to.have.length(12);
    expect(messages.filter((message) => !source.includes(message))).to.eql([]);
  });
});
