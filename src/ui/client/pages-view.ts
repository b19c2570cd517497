// The project's page objects, with what `pages check` says of each field, and the patch of a repair.
import { byId, make } from '../../report/client/dom.js';
import { groupBy } from '../../report/group.js';
import { storeKey } from '../../runner/page-store/key.js';
import type { PagesState } from '../state.js';
import { send, state } from './connection.js';
import { enable, onPress, setText } from './controls.js';

type Field = NonNullable<PagesState['fields']>[number];

const OUTCOMES = { ok: ['sound', 'good'], fault: ['fault', 'bad'], 'not checked': ['not checked', 'quiet'] } as const;
const LINE_TONES: Record<string, string> = { '+': 'good', '-': 'bad', '#': 'quiet' };
const NO_REPAIR = 'After a run with failures, a repair proposes new locators, and tries them on the tests.';

export class PagesView {
  #drawn: PagesState = {};

  constructor(private readonly showTest: (id: string) => void) {
    onPress('check', () => send({ type: 'check' }));
    onPress('repair', () => send({ type: 'repair' }));
    onPress('apply', () => send({ type: 'apply', patch: state.pages.patch! }));
  }

  show(): void {
    const { isChecking, fields = [], problems = [], repairOutput, patch } = state.pages;
    const count = (status: Field['status']) => fields.filter((each) => each.status === status).length;
    const counts = `Sound: ${count('ok')}. Faults: ${count('fault')}. Not checked: ${count('not checked')}.`;
    setText(byId('checked'), isChecking ? 'Checking…' : fields.length > 0 ? counts : '');
    setText(
      byId('repair-output'),
      state.activity === 'repairing' ? 'Trying new locators…' : (repairOutput ?? (patch ? '' : NO_REPAIR)),
    );
    enable('check', !isChecking);
    enable('repair', state.activity === 'idle');
    enable('apply', patch !== undefined);
    byId('patch').hidden = patch === undefined;
    if (patch !== this.#drawn.patch) {
      // The patch's comments repeat what the repair has said.
      const isShown = (line: string) => !repairOutput || !line.startsWith('#');
      const lines = (patch ?? '').trimEnd().split('\n').filter(isShown);
      byId('patch').replaceChildren(
        ...lines.map((line) => make('div', { className: LINE_TONES[line[0]!] ?? '' }, line || ' ')),
      );
    }
    if (JSON.stringify([fields, problems]) !== JSON.stringify([this.#drawn.fields, this.#drawn.problems])) {
      const classes = groupBy(fields, ({ file, field }) => [file, field.split('.')[0]!]);
      const notices = problems.map((text) => make('p', { className: 'notice warn' }, text));
      byId('classes').replaceChildren(...notices, ...classes.map((own) => this.#card(own)));
    }
    this.#drawn = { fields, problems, patch };
  }

  #card(fields: [Field, ...Field[]]): HTMLElement {
    const [{ file, field }] = fields;
    const heading = make('h2', {}, field.split('.')[0]!, ' ', make('span', { className: 'muted' }, file));
    const head = make('tr', {}, ...['Field', 'Locator', 'Check', 'Used by'].map((text) => make('th', {}, text)));
    const body = make('tbody', {}, ...fields.map((each) => this.#row(each)));
    return make('article', { className: 'card' }, heading, make('table', {}, make('thead', {}, head), body));
  }

  #row({ field, line, locator = '', status, message = '', tests }: Field): HTMLElement {
    const [word, tone] = OUTCOMES[status];
    const link = (key: string) => {
      const onclick = () => this.showTest(state.tests.find((test) => storeKey(test) === key)?.id ?? key);
      return make('li', {}, make('button', { onclick }, key.slice(key.indexOf(':') + 1)));
    };
    // The store knows the uses of fields, and not of methods.
    const unused = field.endsWith('()') ? 'not known' : 'no test';
    const summary = make('summary', {}, `${tests.length} ${tests.length === 1 ? 'test' : 'tests'}`);
    return make(
      'tr',
      {},
      make('th', { scope: 'row', title: `Line ${line}` }, field.slice(field.indexOf('.') + 1)),
      make('td', {}, make('code', {}, locator)),
      make('td', { className: tone }, make('span', { className: 'status' }, word), ` ${message}`),
      make('td', {}, tests.length === 0 ? unused : make('details', {}, summary, make('ul', {}, ...tests.map(link)))),
    );
  }
}
