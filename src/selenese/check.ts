// What is wrong with a test's commands, as far as can be told without running one.
import path from 'node:path';
import { messageOf } from '../support/errors.js';
import { formIn } from './core/dialects.js';
import type { Form, Methods } from './core/forms.js';
import { ACCESSORS, ACTIONS } from './core/table.js';
import { findDataFile, missingData } from './data-files.js';
import { placeOf } from './flow.js';
import { ideCommand } from './ide/session.js';
import { type Dialect, dialectOf, type Row, type Script } from './model.js';
import { assignmentsIn, forParts } from './scripts.js';
import { isComputed } from './variables.js';

const NEEDS_TARGET = /^(if|elseIf|while|repeatIf|gotoIf|times|for\w*|function|throw)$/;
const IDE_TAKES_NO_LOCATOR =
  /^(open|close|echo|debugger|pause|setSpeed|store(Title|Json)?$|(assert|verify)(Title|Alert|Confirmation|Prompt)|answer|choose|accept|dismiss|webdriver|\w+Script$)/;
const MAY_BE_EMPTY = /^(getEval|getExpression|isTextPresent)$/;

export interface Known {
  root: string;
  /** `seleneseDialect` */
  setting?: 'core' | 'katalon';
  /** Those of extensions and user extensions. */
  methods: Methods;
}

/** Each with its file and line, also in the files that it includes. */
export function problemsOf(script: Script, known: Known): string[] {
  const problems: string[] = [];
  const written = new Set<string>();
  const scripts = new Set([script]);
  for (const each of scripts) {
    if (each.problem) problems.push(each.problem);
    for (const row of each.rows) {
      // It may define commands, which are then checked as they come.
      if (row.command === 'addScript') return problems;
      if (row.callee) scripts.add(row.callee);
      if (/^(writeToCSV|csvSave)/i.test(row.command)) written.add(dataFileIn(row));
      try {
        checkRow(row, dialectOf(script, known.setting), known);
        if (!written.has(dataFileIn(row))) checkDataFile(row, known);
      } catch (error) {
        problems.push(`${placeOf(row, known.root)}: ${messageOf(error)}`);
      }
    }
  }
  return problems;
}

function checkRow({ flow, command, target, value }: Row, dialect: Dialect, { methods }: Known): void {
  let needsTarget: boolean;
  if (flow) needsTarget = NEEDS_TARGET.test(flow);
  else if (dialect === 'ide') needsTarget = Boolean(ideCommand(command)) && !IDE_TAKES_NO_LOCATOR.test(command);
  else needsTarget = takesLocator(formIn(dialect, command, methods), methods);
  if (needsTarget && target.trim() === '') throw new Error(`"${command}" needs a target, and its cell is empty.`);
  if (flow === 'for' && !target.includes('${')) assignmentsIn(forParts(target)[0]);
  if (flow === 'callFunction' && !value.includes('${')) assignmentsIn(value);
}

function takesLocator({ kind, method }: Form, own: Methods): boolean {
  if (Object.hasOwn(own, method)) return false;
  const action = kind === 'action' && method.charAt(2).toLowerCase() + method.slice(3);
  if (action) return Object.hasOwn(ACTIONS, action) && ACTIONS[action as keyof typeof ACTIONS][0] === 'locator';
  return (
    Object.hasOwn(ACCESSORS, method) && ACCESSORS[method as keyof typeof ACCESSORS][0] > 0 && !MAY_BE_EMPTY.test(method)
  );
}

function dataFileIn({ command, target, value }: Row): string {
  if (/^csvSaveArray$/i.test(command)) return value;
  return /^(storeCsv|writeToCSV)$/i.test(command) ? target.split(',')[0]! : target;
}

function checkDataFile(row: Row, { root }: Known): void {
  if (row.flow !== 'forRows' || isComputed(row.target)) return;
  if (!findDataFile(row.target, path.dirname(row.file), root)) throw new Error(missingData(row.target));
}
