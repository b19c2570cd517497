import { flowWord, linkFlow, placeOf } from '../flow.js';
import { withPresetAnswers } from '../ide/dialog-answers.js';
import type { Row, Script } from '../model.js';
import { parsePairs } from '../patterns.js';
import { quote } from './code.js';
import { coreStatement, ideStatement } from './statements.js';

export interface Surroundings {
  root: string;
  mayBeNative: boolean;
  methodFor(callee: Script): string;
}

/** The statements of a script's method. */
export function bodyOf(script: Script, around: Surroundings): string[] {
  const rows = script.dialect === 'ide' ? withPresetAnswers(script.rows) : script.rows;
  const links = linkFlow(rows, around.root);
  const hasJumps = rows.some((row) => flowWord(row)?.startsWith('goto'));
  const holds = ({ target }: Row) =>
    `await selenium.isTrue(${quote(target)}${script.dialect === 'ide' ? ", 'ide'" : ''})`;
  const jump = (label: string) => [`label = ${quote(label)};`, 'continue jumps;'];

  const lines = rows.flatMap((row, at): string[] => {
    switch (flowWord(row)) {
      case 'if':
      case 'while':
        return [`${flowWord(row)} (${holds(row)}) {`];
      case 'elseIf':
        return [`} else if (${holds(row)}) {`];
      case 'else':
        return ['} else {'];
      case 'do':
        return ['do {'];
      case 'repeatIf':
        return [`} while (${holds(row)});`];
      case 'times':
        return [
          `for (let round = 0; round < ${/^[1-9]\d*$/.test(row.target) ? row.target : `Number(await selenium.getExpression(${quote(row.target)}))`}; round++) {`,
        ];
      case 'forEach':
        return [
          `for (const item of selenium.variables[${quote(row.target)}] as unknown[]) {`,
          `selenium.variables[${quote(row.value)}] = item;`,
        ];
      case 'end':
        return ['}'];
      case 'label':
        if (hasJumps && links.some(({ end }, start) => start < at && at < (end ?? 0))) {
          throw new Error(
            `${placeOf(row, around.root)}: TypeScript cannot jump to a label inside a block. Move the label out, or run the file as it is.`,
          );
        }
        return hasJumps ? ['}', '// falls through', `case ${quote(row.target)}: {`] : [];
      case 'goto':
        return jump(row.target);
      case 'gotoIf':
        return [`if (${holds(row)}) {`, ...jump(row.value), '}'];
      case 'call': {
        const values = Object.entries(script.dialect === 'core' ? parsePairs(row.value) : {});
        return [
          ...values.map(([name, value]) => `await selenium.store(${quote(value)}, ${quote(name)});`),
          `await this.${around.methodFor(row.callee!)}();`,
        ];
      }
      default: {
        // Only `selenium` can tell that a command failed as it should.
        const mustFail = /OnNext$/.test(rows[at - 1]?.command ?? '');
        return [(script.dialect === 'ide' ? ideStatement : coreStatement)(row, around.mayBeNative && !mustFail)];
      }
    }
  });
  const statements = hasJumps
    ? [
        'jumps: for (let label: string | undefined; ; ) {',
        'switch (label) {',
        'case undefined: {',
        ...lines,
        '}',
        '}',
        'break;',
        '}',
      ]
    : lines;
  const uses = (name: string) => statements.some((line) => new RegExp(`(^|await |=> |of |\\()${name}[.)]`).test(line));
  const names = [
    ...(uses('browser') ? ['const { browser } = this;'] : []),
    ...(uses('selenium') ? ['const { selenium } = this.browser;'] : []),
  ];
  return [...names, ...statements];
}
