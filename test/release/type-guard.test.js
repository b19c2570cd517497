// Shows that the guard on types can fail, and lets the API grow: each case edits the declarations in memory.
import { expect } from 'chai';
import { ROOT } from '../support/project.js';
import { typeBreaks } from './compare/types.js';
import { readTypes } from './read/types.js';

const into = (name, member) => [new RegExp(`(?:class|interface) ${name}\\b.*\\{$`, 'm'), `$& ${member};`];
const clash = (name) => `${name} is new, and may clash with a member of a subclass`;

/** What is edited, how, and a break that must then be reported. */
const BREAKS = [
  ['a removed export', [/export \{ rowsFrom, /, 'export { '], 'rowsFrom of selenaut is gone'],
  ['a removed type', [/export type \{ Download \}.*/, ''], 'Download of selenaut is gone'],
  ['a class left as a type', [/export \{ Form \}/, 'export type { Form }'], 'Form of selenaut is gone'],
  ['a removed member', [/\bdoubleClick\(/, 'doubleTap('], 'Locator.doubleClick is gone'],
  ["a feature's member", [/\bresource</, 'client<'], 'TestCase.resource is gone'],
  ['a removed assertion', [/\bmatchScreenshot\(/, 'looksLike('], 'ElementAssertion.matchScreenshot is gone'],
  ['a removed qooxdoo command', [/\bqxExecute:/, 'qxRun:'], 'Commands.qxExecute is gone'],
  ["Mocha's context", [/(interface Context) extends TestContext/, '$1'], 'Context.browser is gone'],
  ['a removed option', [/\bnotText\?/, 'without?'], 'LocatorFilter.notText is gone'],
  ['a required option', into('LocatorFilter', 'depth: number'), 'LocatorFilter.depth is new and required'],
  [
    'a narrowed parameter',
    [/(upload\(files: UploadFile) \| UploadFile\[\]/, '$1'],
    'Locator.upload(), argument 1, no longer takes Array<string | an object or function>',
  ],
  ['a required parameter', [/\bnth\(index: number/, '$&, of: number'], 'Locator.nth() requires more arguments'],
  [
    'a value in place of void',
    [/(clearCookies\(\): Promise)<void>/, '$1<number>'],
    'the result of Browser.clearCookies() may now be number',
  ],
  [
    'a wider result',
    [/(\btexts\(\): Promise<string\[\])/, '$1 | null'],
    'the result of Locator.texts() may now be null',
  ],
  [
    'a version that is not allowed',
    [/\bversion: 1( \| 2)?;/, 'version: 1 | 2 | 3;'],
    'BrowserState.version may now be 3',
  ],
  ['a new member of Page', into('Page', 'title(): string'), clash('Page.title')],
  ['a new optional member of Form', into('Form', 'label?: string'), clash('Form.label')],
  ['a new private member of Table', into('Table', 'private cache'), clash('Table.cache')],
  ['a new static member of TestCase', into('TestCase', 'static all: string'), clash('typeof TestCase.all')],
  ['an inherited member', into('Component', 'name: string'), clash('Table.name')],
];

const GROWTH = [
  [/export \{ Form \}.*/, '$& export declare const brandNew: number;'],
  into('Browser', 'brandNew(): Promise<number>'),
  into('Locator', 'brandNew(): Promise<void>'),
  into('ElementAssertion', 'brandNew(): Promise<void>'),
  into('WaitOptions', 'brandNew?: number'),
  into('Download', 'brandNew?: number'),
  into('Cookie', 'brandNew?: string'),
  [/\bnth\(index: number/, '$& | "last", brandNew?: boolean'],
  [/'ControlOrMeta' \|/, "$& 'BrandNew' |"],
  [/\bclearCookies\(/, 'clearCookies(brandNew: RegExp): Promise<void>; $&'],
  [/\bversion: 1( \| 2)?;/, 'version: 1 | 2;'],
];

describe('The guard on types', () => {
  let built;
  before(() => (built = readTypes(ROOT).api));

  function breaksAfter(edits) {
    const unused = new Set(edits);
    const { api } = readTypes(ROOT, (text) => {
      for (const edit of edits) {
        if (edit[0].test(text)) unused.delete(edit);
        text = text.replace(...edit);
      }
      return text;
    });
    expect([...unused], 'edits that found nothing to change').to.eql([]);
    return typeBreaks(built, api);
  }

  it('lets the API grow', () => {
    expect(breaksAfter(GROWTH)).to.eql([]);
  });

  // One reading serves them all, since each report names its own cause.
  describe('notices', () => {
    let breaks;
    before(() => (breaks = breaksAfter(BREAKS.map(([, edit]) => edit))));

    for (const [title, , report] of BREAKS) it(title, () => expect(breaks).to.include(report));
  });
});
