// Assertions are exact, with no patterns. They try again until the timeout, which IDE's own do not.
import { targetOf } from '../../browser/context/subject.js';
import type { Locator } from '../../browser/locator.js';
import { Wait } from '../../browser/waiting/wait.js';
import { milliseconds } from '../core/node-methods.js';
import type { AnsweredDialog, DialogKind } from '../dialogs.js';
import { Mismatch } from '../model.js';
import { substitute } from '../variables.js';
import type { IdeCommand, IdeSession, Step } from './session.js';

type Read = (element: Locator) => Promise<string | boolean>;

const READ_IN_PAGE = {
  label: (element: HTMLElement) => (element as HTMLSelectElement).selectedOptions[0]?.text ?? '',
  isEditable: (element: HTMLElement) => !element.matches(':disabled') && !(element as HTMLInputElement).readOnly,
};

const readText: Read = (element) => element.innerText();
const isEditable: Read = (element) => element.evaluate(READ_IN_PAGE.isEditable);
const isPresent: Read = async (element) =>
  (await new Wait(targetOf(element)!).reach({ kind: 'read', what: 'count' })).value !== 0;

function objection(found: unknown, wanted: unknown, negated = false): string | undefined {
  return (found === wanted) !== negated
    ? undefined
    : `wanted ${negated ? 'anything but ' : ''}${JSON.stringify(wanted)}\nfound  ${JSON.stringify(found)}`;
}

/** Without `wanted`, the value cell is what is wanted. */
function check(read: Read, wanted?: boolean, negated = false): (step: Step, timeout?: number) => Promise<void> {
  return async (step, timeout) => {
    // A fallback must not make a missing element count as there, or as gone.
    const element =
      read === isPresent || timeout !== undefined ? step.ide.find(step.target).first() : await step.element();
    const whyNot = async () =>
      timeout !== undefined && read !== isPresent && wanted !== false && !(await isPresent(element))
        ? 'no element matches'
        : objection(await read(element), wanted ?? step.value, negated);
    await step.ide.until(whyNot, timeout);
  };
}

export async function dialogOf(ide: IdeSession, kind: DialogKind): Promise<AnsweredDialog> {
  const { dialogs, link } = ide.core;
  await ide.until(async () => {
    if (!dialogs.first(kind)) await link.userContext.context.flush();
    return dialogs.first(kind) ? undefined : `no ${kind} dialog opened`;
  });
  return dialogs.first(kind)!;
}

/** The dialog stays for the command that answers it, if one follows, but a later assertion is about the next one. */
const dialogSays = (kind: DialogKind): IdeCommand =>
  async function ({ ide, target }) {
    const { dialogs } = ide.core;
    if (asserted.has(dialogs.first(kind)!)) dialogs.take(kind);
    const dialog = await dialogOf(ide, kind);
    asserted.add(dialog);
    const problem = objection(dialog.message, target);
    if (problem) throw new Mismatch(problem);
  };
const asserted = new WeakSet<AnsweredDialog>();

const COMPARISONS: Record<string, IdeCommand> = {
  '': ({ ide, row, value }) => {
    const name = /^\$\{(.*)\}$/.exec(row.target)?.[1] ?? row.target;
    const found = substitute(`\${${name}}`, ide.core.variables);
    const problem = found === `\${${name}}` ? `there is no variable "${name}"` : objection(found, value);
    if (problem) throw new Mismatch(problem);
  },
  Title: ({ ide, target }) => ide.until(async () => objection(await ide.browser.title(), target)),
  Text: check(readText),
  NotText: check(readText, undefined, true),
  Value: check((element) => element.value()),
  SelectedValue: check((element) => element.value()),
  NotSelectedValue: check((element) => element.value(), undefined, true),
  SelectedLabel: check((element) => element.evaluate(READ_IN_PAGE.label)),
  Checked: check((element) => element.isChecked(), true),
  NotChecked: check((element) => element.isChecked(), false),
  Editable: check(isEditable, true),
  NotEditable: check(isEditable, false),
  ElementPresent: check(isPresent, true),
  ElementNotPresent: check(isPresent, false),
};

const waitFor = (read: Read, wanted?: boolean): IdeCommand =>
  function (step) {
    const { core } = step.ide;
    const timeout = wanted === undefined ? core.link.state.timeout : milliseconds(step.value, core.link.state.timeout);
    return check(read, wanted)(step, core.allow(timeout));
  };

export const CHECKS: Record<string, IdeCommand> = {
  ...Object.fromEntries(
    Object.entries(COMPARISONS).flatMap(([name, command]) => [
      [`assert${name}`, command],
      [`verify${name}`, command],
    ]),
  ),
  assertAlert: dialogSays('alert'),
  assertConfirmation: dialogSays('confirm'),
  assertPrompt: dialogSays('prompt'),
  waitForText: waitFor(readText),
  waitForElementPresent: waitFor(isPresent, true),
  waitForElementNotPresent: waitFor(isPresent, false),
  waitForElementVisible: waitFor((element) => element.isVisible(), true),
  waitForElementNotVisible: waitFor((element) => element.isVisible(), false),
  waitForElementEditable: waitFor(isEditable, true),
  waitForElementNotEditable: waitFor(isEditable, false),
};
