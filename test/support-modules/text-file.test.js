import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { SetupError } from '../../src/support/errors.js';
import { MAX_TEXT_BYTES, decodeText, readTextFile } from '../../src/support/text-file.js';

const encoders = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16 LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16 BE': (text) => Buffer.from(text, 'utf16le').swap16(),
};

describe('decodeText', () => {
  for (const [name, encode] of Object.entries(encoders)) {
    it(`reads ${name}, with or without a byte-order mark`, () => {
      const property = fc.property(fc.string({ unit: 'grapheme' }), fc.constantFrom('', '\uFEFF'), (value, mark) => {
        expect(decodeText(encode(`${mark}NAME=${value}\r\nB=1\rC=2\n`))).to.equal(`NAME=${value}\nB=1\nC=2\n`);
      });
      fc.assert(property, { seed: 1 });
    });
  }

  it('reads an empty file', () => expect(decodeText(new Uint8Array())).to.equal(''));

  it('names the line that is not UTF-8', () => {
    expect(() => decodeText(Buffer.from('a\r\nb\r\nGrüße\r\n', 'latin1'), 'f.env')).to.throw(
      SetupError,
      'f.env:3: This line is not valid UTF-8. Save the file as UTF-8.',
    );
  });

  it('refuses broken UTF-16, and UTF-32', () => {
    expect(() => decodeText(Buffer.from('a\nbc', 'utf16le').subarray(0, 7))).to.throw(
      ':2: This line is not valid UTF-16',
    );
    expect(() => decodeText(Buffer.from('a\n\n\ud800b', 'utf16le'))).to.throw(':3: This line is not valid UTF-16');
    expect(() => decodeText(Buffer.from([0xff, 0xfe, 0, 0, 65, 0, 0, 0]))).to.throw(':1: This line holds a NUL');
  });
});

describe('readTextFile', () => {
  let folder;
  beforeEach(() => (folder = mkdtempSync(path.join(tmpdir(), 'selenaut-text-'))));
  afterEach(() => rmSync(folder, { recursive: true }));

  it('reads a file up to the limit', () => {
    const file = path.join(folder, 'a.txt');
    writeFileSync(file, '\uFEFFé\r\n');
    expect(readTextFile(file)).to.equal('é\n');
    truncateSync(file, MAX_TEXT_BYTES + 1);
    expect(() => readTextFile(file)).to.throw(SetupError, `${file} is larger than the limit of 32 MiB.`);
  });

  it('says when there is no file', () => {
    expect(() => readTextFile(path.join(folder, 'gone'), 'gone')).to.throw(SetupError, 'gone does not exist.');
    expect(() => readTextFile(folder)).to.throw(SetupError, `${folder} is a folder, not a file.`);
  });
});
