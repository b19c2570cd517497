import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { consoleAppender, jsonLinesAppender } from '../../src/log/appenders.js';
import { entryOf, outputOf } from './output.js';

describe('consoleAppender', () => {
  it('writes from its level up, with warnings on stderr', async () => {
    const appender = consoleAppender({ level: 'info' });
    const output = await outputOf(() =>
      ['debug', 'info', 'warn'].forEach((level) => appender.process(entryOf(level, 'a', 1))),
    );
    expect(output).to.eql({ stdout: '1.500 s INFO  page: a 1\n', stderr: '1.500 s WARN  page: a 1\n' });
  });

  it('spells out control characters', async () => {
    const { stdout } = await outputOf(() => consoleAppender().process(entryOf('info', '\x1b[2J\r\x9b\u202e\npassed')));
    expect(stdout).to.equal('1.500 s INFO  page: \\u001b[2J\\u000d\\u009b\\u202e\n    passed\n');
  });
});

describe('jsonLinesAppender', () => {
  let folder, file;
  const lines = () =>
    readFileSync(file, 'utf8')
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
  beforeEach(() => {
    folder = mkdtempSync(path.join(tmpdir(), 'selenaut-log-'));
    file = path.join(folder, 'new', 'log.jsonl');
  });
  afterEach(() => rmSync(folder, { recursive: true }));

  it('makes the folder and writes any value as JSON', () => {
    const circular = [];
    circular.push(circular);
    const appender = jsonLinesAppender(file, { level: 'warn' });
    appender.process(entryOf('info', 'dropped'));
    appender.process(entryOf('error', 'http://a:b@c.test', { n: 1n }, circular, undefined));
    expect(lines()).to.eql([
      {
        version: 1,
        level: 'error',
        time: '1970-01-01T00:00:00.000Z',
        offset: 1500,
        source: 'page',
        message: 'http://a:***@c.test { n: 1n } <ref *1> [ [Circular *1] ] undefined',
        items: ['http://a:***@c.test', { n: '1n' }, '<ref *1> [ [Circular *1] ]', 'undefined'],
      },
    ]);
  });

  it('keeps lines whole when processes share the file', async () => {
    const script = `
      import { jsonLinesAppender } from '${new URL('../../src/log/appenders.ts', import.meta.url)}';
      const appender = jsonLinesAppender(process.argv[1]);
      for (let n = 0; n < 200; n++) appender.process({ level: 'info', source: 's', items: ['x'.repeat(9000)] });`;
    const write = () =>
      promisify(execFile)(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script, file]);
    await Promise.all([write(), write()]);
    expect(lines().map(({ message }) => message.length)).to.eql(Array(400).fill(9000));
  });
});
