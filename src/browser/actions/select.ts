import type { OptionChoice, WidgetChoice } from '../../injected/protocol.js';
import type { Wait, WaitOptions } from '../waiting/wait.js';

type WidgetChooser = (select: object, choice: WidgetChoice, options?: WaitOptions) => Promise<void>;

let chooseInWidget: WidgetChooser;

/** Forms know how to work a widget, and lie above this layer. */
export function registerWidgetChooser(chooser: WidgetChooser): void {
  chooseInWidget = chooser;
}

/** `locator` is the one that `wait` is for. */
export async function select(
  wait: Wait,
  locator: object,
  option: OptionChoice | OptionChoice[],
  options?: WaitOptions,
): Promise<void> {
  const choices = [option].flat();
  const isChoice = (each: Partial<{ value: unknown; index: unknown }> | string | null) =>
    typeof each === 'string' || typeof each?.value === 'string' || typeof each?.index === 'number';
  if (!choices.every(isChoice)) throw new TypeError('an option is a label, { value } or { index }');
  const { value } = await wait.reach({ kind: 'select', choices });
  if (value) await chooseInWidget(locator, value as WidgetChoice, options);
}
