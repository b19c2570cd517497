// Runs in the page: lists the controls, asks the suggester, and tells a control again by means that no locator uses alone.
import '../../src/injected/strategies/built-in';
import { lineage } from '../../src/injected/dom';
import { resolve } from '../../src/injected/query';
import { controlsIn } from '../../src/injected/screen/parts';
import { queryOf, Suggester } from '../../src/injected/suggest/suggester';

const RECORDS =
  '#issue-list > div, .repo-file-item, .red-ui-flow-node-group, .red-ui-info-outline .red-ui-treeList-label, .red-ui-palette-node, tr, [role=row]';
const ATTRIBUTES = ['name', 'type', 'title', 'placeholder', 'aria-label', 'data-tooltip-content', 'href'];

function identities(controls, data) {
  const masked = (text) =>
    (text ?? '')
      .replace(new RegExp(data.join('|'), 'g'), '')
      .replace(/\b[\da-f]{7,}\b|\d+|\s+|s\b/g, '')
      .slice(0, 60);
  const seen = new Map();
  return controls.map((control) => {
    const record = control.closest(RECORDS);
    const key = JSON.stringify([
      lineage(control)
        .map((each) => each.localName)
        .join(),
      masked(record?.textContent).slice(0, 10),
      masked(control.matches('[role=combobox], [role=menu]') ? '' : control.textContent).slice(0, 20),
      ...ATTRIBUTES.map((name) => masked(control.getAttribute(name))),
    ]);
    seen.set(key, (seen.get(key) ?? 0) + 1);
    return `${key} ${seen.get(key)}`;
  });
}

window.measure = {
  list(data) {
    this.controls = controlsIn(document.body);
    return (this.identities = identities(this.controls, data));
  },
  suggest() {
    const suggester = new Suggester();
    return this.controls.map((control) => suggester.suggest(control));
  },
  identityOf(matches) {
    return matches.length === 1
      ? (this.identities[this.controls.indexOf(matches[0])] ?? 'another element')
      : `${matches.length} matches`;
  },
  find(suggestion) {
    return this.identityOf(resolve(queryOf(suggestion)));
  },
};
