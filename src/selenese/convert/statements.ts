// One command as one statement: the native API where the meaning is the same, and `selenium.*` otherwise.
import { BUILT_IN_FORMS } from '../core/forms.js';
import { ACTIONS, IMPOSSIBLE } from '../core/table.js';
import { nativeLocator, nativeOption } from '../ide/locators.js';
import type { Row } from '../model.js';
import { asMethod } from '../core/forms.js';
import { cellList, quote } from './code.js';

const isLiteral = ({ target, value }: Row) => !/\$\{|^javascript\{/.test(target) && !/\$\{|^javascript\{/.test(value);
const softly = (row: Row, call: string) =>
  `await ${row.command.startsWith('verify') ? `this.verify(() => ${call})` : call};`;

/** `mayBeNative` is false where a frame or another window may be selected, which only `selenium` knows. */
export function coreStatement(row: Row, mayBeNative: boolean): string {
  if (row.command === 'echo' && isLiteral(row)) return `this.log.info(${quote(row.target)});`;
  return softly(row, (mayBeNative && isLiteral(row) && nativeCore(row)) || coreCall(row));
}

function nativeCore({ command, target }: Row): string | undefined {
  if (/^open(AndWait)?$/.test(command)) return `browser.open(${quote(target)})`;
  if (command === 'refreshAndWait') return 'browser.reload()';
  if (command === 'goBackAndWait') return 'browser.back()';
  const isPlainTitle = /^(assert|verify)Title$/.test(command) && !/[*?]|^\w+:/.test(target);
  return isPlainTitle ? `expect(browser).to.have.title(${quote(target)})` : undefined;
}

function coreCall({ command, target, value }: Row): string {
  const name = command.replace(/^verify/, 'assert');
  const form = BUILT_IN_FORMS.get(name);
  const isTyped =
    form &&
    !Object.keys(IMPOSSIBLE).some((each) => asMethod(each) === form.method) &&
    !/OnNext$|^\w+Not\w+Present$/.test(name);
  if (!isTyped)
    return `selenium.doCommand(${[quote(name), ...(target || value ? [`[${cellList([target, value])}]`] : [])].join(', ')})`;
  if (form.kind === 'action') {
    const { length } = ACTIONS[name.replace(/AndWait$/, '') as keyof typeof ACTIONS];
    return `selenium.${name}(${cellList(name === 'pause' ? [target || value] : [target, value].slice(0, length), Math.min(length, 1))})`;
  }
  const count =
    form.kind === 'assertion'
      ? 2
      : form.parameters + (form.kind === 'store' || (form.kind !== 'read' && form.method.startsWith('get')) ? 1 : 0);
  return `selenium.${name}(${cellList([target, value, value].slice(0, count), count)})`;
}

export function ideStatement(row: Row, mayBeNative: boolean): string {
  const { command, target, value, opensWindow, fallbacks = [] } = row;
  if (command === 'echo' && isLiteral(row)) return `this.log.info(${quote(target)});`;
  const native = mayBeNative && isLiteral(row) && nativeIde(row);
  const options = [
    ...(opensWindow ? [`opensWindow: ${quote(opensWindow.variable)}`] : []),
    ...(fallbacks.length > 0 ? [`fallbacks: [${cellList(fallbacks)}]`] : []),
  ];
  const args = [
    quote(command),
    ...(target || value || options.length > 0 ? [`[${cellList([target, value])}]`] : []),
    ...(options.length > 0 ? [`{ ${options.join(', ')} }`] : []),
  ];
  return softly(row, native || `selenium.doIdeCommand(${args.join(', ')})`);
}

function nativeIde({ command, target, value }: Row): string | undefined {
  const all = `browser.find(${quote(nativeLocator(target))})`;
  const one = target.startsWith('id=') ? all : `${all}.first()`;
  const option = nativeOption(value);
  const calls: Record<string, string | false> = {
    open: `browser.open(${quote(target)})`,
    click: !/option/.test(target) && `${one}.click()`,
    doubleClick: `${one}.doubleClick()`,
    mouseOver: `${one}.hover()`,
    check: `${one}.check()`,
    uncheck: `${one}.uncheck()`,
    // A path is probably meant for a file field.
    type: !/^([A-Z]:\\|\/).*\.\w+$/i.test(value) && `${one}.fill(${quote(value)})`,
    sendKeys: `${one}.type(${quote(value)})`,
    select: typeof option === 'string' && `${one}.select(${quote(option)})`,
    assertTitle: `expect(browser).to.have.title(${quote(target)})`,
    assertText: `expect(${one}).to.have.text(${quote(value)})`,
    assertNotText: `expect(${one}).not.to.have.text(${quote(value)})`,
    assertValue: `expect(${one}).to.have.value(${quote(value)})`,
    assertSelectedValue: `expect(${one}).to.have.value(${quote(value)})`,
    assertChecked: `expect(${one}).to.be.checked()`,
    assertNotChecked: `expect(${one}).not.to.be.checked()`,
    assertElementPresent: `expect(${all}).not.to.have.count(0)`,
    assertElementNotPresent: `expect(${all}).to.have.count(0)`,
  };
  const name = command.replace(/^verify/, 'assert');
  return (Object.hasOwn(calls, name) && calls[name]) || undefined;
}
