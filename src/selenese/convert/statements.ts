// One command as statements: native ones where they mean the same, and a call of `selenium` otherwise.
import type { Row } from '../model.js';
import { isComputed } from '../variables.js';
import { actionFor } from './actions.js';
import { checkStatement, comparison, softly } from './checks.js';
import { quote } from './code.js';
import { type DialogPlan, isAboutDialog } from './dialogs.js';
import type { Method } from './method.js';
import { isNeedlessWait, waitsByItself } from './needless-waits.js';
import { nameOf } from './page-objects.js';
import { readStatements } from './reads.js';
import { selectionStatements, SELECTS, windowVariable } from './selection.js';
import { seleniumCall } from './selenium-calls.js';
import { asNumber, ifNative, notNative } from './values.js';

export interface Neighbours {
  previous?: Row;
  next?: Row;
  /** Of the whole script, if its dialogs can be native. */
  dialogs?: Map<Row, DialogPlan>;
}

export function statementsOf(method: Method, row: Row, around: Neighbours): string[] {
  const { group } = method;
  const write = () => (group.isNative ? nativeStatements(method, row, around) : plainStatements(method, row));
  const native = group.fallbacks.has(row) ? undefined : ifNative(write);
  if (native) return native;
  group.fallbacks.add(method, row);
  // The wrapped action and its dialog must be of one kind.
  if (around.dialogs && (around.dialogs.has(row) || isAboutDialog(row))) group.fallbacks.addDialogs(method.script);
  if (SELECTS.test(row.command) || row.opensWindow) group.fallbacks.addSelection(method.script);
  const call = seleniumCall(method, row);
  followToNextPage(method, row);
  return [softly(row, call)];
}

/** Without --native, a table keeps Core's synthetic events, so little has a native twin. */
function plainStatements(method: Method, { command, target, value }: Row): string[] {
  if (isComputed(target) || value.includes('${')) notNative();
  if (command === 'echo') return [`this.log.info(${quote(target)});`];
  if (/^open(AndWait)?$/.test(command)) return [`await ${method.browser}.open(${quote(target)});`];
  if (command === 'refreshAndWait') return [`await ${method.browser}.reload();`];
  return command === 'goBackAndWait' ? [`await ${method.browser}.back();`] : notNative();
}

function nativeStatements(method: Method, row: Row, { previous, next, dialogs }: Neighbours): string[] {
  const { command, target, value } = row;
  const isNative = (each: Row) => !method.group.fallbacks.has(each);
  if (isAboutDialog(row)) return dialogs ? dialogStatements(method, row, dialogs.get(row)) : notNative();
  if (method.dialect !== 'ide') {
    if (isNeedlessWait(row, next, isNative) && (!previous || isNative(previous) || command !== 'waitForPageToLoad'))
      return [];
    const waitsForPage = /AndWait$/.test(command) && !/^(open|refresh|goBack)/.test(command);
    // Only `selenium` can tell that the page is a new one.
    if (
      waitsForPage
        ? !waitsByItself(next, isNative)
        : next?.command === 'waitForPageToLoad' && !isNative(next) && command !== 'open'
    )
      notNative();
  }
  const calls = [actionFor(method, command)?.(method, row) ?? []].flat();
  if (calls.length > 0) return actionStatements(method, withWindow(method, row, next), calls, dialogs?.get(row));
  if (row.opensWindow || dialogs?.has(row)) notNative();
  if (command === 'echo') return [`this.log.info(${method.text(target)});`];
  if (command === 'pause') return [`await ${method.use('sleep')}(${asNumber(method.value(target || value || '0'))});`];
  if (command === (method.dialect === 'ide' ? 'debugger' : 'break')) return ['await this.pause();'];
  const check = checkStatement(method, row);
  return check ? [check] : (selectionStatements(method, row) ?? readStatements(method, row) ?? notNative());
}

/** In a recorded table, a window's first `selectWindow` follows the click that opens it. */
function withWindow({ group }: Method, row: Row, next?: Row): Row {
  const isNew =
    next?.command === 'selectWindow' && /^win_ser_\d+$/.test(next.target) && !group.pass.handles.has(next.target);
  return isNew && row.command.startsWith('click')
    ? { opensWindow: { variable: next.target, timeout: 0 }, ...row }
    : row;
}

/** Under --pages, the fields after a link or an `AndWait` belong to another class. */
function followToNextPage(method: Method, { command, target, opensWindow }: Row): void {
  const { pages } = method.group.file;
  const isLeaving =
    /^(click|submit)\w*AndWait$/.test(command) || (command === 'click' && /^link(Text)?=/.test(target) && !opensWindow);
  if (pages && isLeaving && method.isOnMainPage)
    method.page = pages.named(
      /^link(Text)?=/.test(target) ? nameOf(target.replace(/^\w+/, 'id')) : `after ${nameOf(target)}`,
    );
}

function actionStatements(method: Method, row: Row, calls: string[], dialog?: DialogPlan): string[] {
  const { opensWindow } = row;
  followToNextPage(method, row);
  const [earlier, last] = [calls.slice(0, -1).map((call) => `await ${call};`), calls.at(-1)!];
  if (dialog && opensWindow) notNative();
  if (opensWindow) {
    const name = windowVariable(opensWindow.variable);
    const code = `await ${method.window}.popup(() => ${last})`;
    method.group.pass.handles.set(opensWindow.variable, name);
    return [...earlier, ...method.write(name, { code, type: 'Browser' })];
  }
  if (!dialog) return [...earlier, `await ${last};`];
  const options = dialog.text === undefined ? '' : `, { text: ${method.text(dialog.text)} }`;
  const code = `await ${method.window}.${dialog.accepts ? 'accept' : 'dismiss'}Dialog(() => ${last}${options})`;
  return [...earlier, ...method.write(`${dialog.name} ${method.name}`, { code, type: 'Dialog' })];
}

/** The answer has gone into the action. */
function dialogStatements(method: Method, row: Row, plan?: DialogPlan): string[] {
  if (plan?.check !== row) return [];
  const { code } = method.read(`${plan.name} ${method.name}`);
  // Core reads the line breaks of an alert as spaces.
  const isFlat = method.dialect !== 'ide' && row.command.endsWith('Alert') && /\s|^$/.test(row.target);
  const message = { code: `${code}.message${isFlat ? ".replaceAll('\\n', ' ')" : ''}`, type: 'string' } as const;
  return row.command.startsWith('store')
    ? method.write(row.target, message)
    : [softly(row, comparison(method, message, row.target), false)];
}
