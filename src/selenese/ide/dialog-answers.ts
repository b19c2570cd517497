import type { Row } from '../model.js';

// The commands that answer a dialog which is already open, and what sets that answer beforehand.
const PRESETS: Record<string, string> = {
  acceptConfirmation: 'chooseOkOnNextConfirmation',
  webdriverChooseOkOnVisibleConfirmation: 'chooseOkOnNextConfirmation',
  dismissConfirmation: 'chooseCancelOnNextConfirmation',
  webdriverChooseCancelOnVisibleConfirmation: 'chooseCancelOnNextConfirmation',
  answerPrompt: 'answerOnNextPrompt',
  webdriverAnswerOnVisiblePrompt: 'answerOnNextPrompt',
  dismissPrompt: 'chooseCancelOnNextPrompt',
  webdriverChooseCancelOnVisiblePrompt: 'chooseCancelOnNextPrompt',
};

function presetFor(command: string): string | undefined {
  return Object.hasOwn(PRESETS, command) ? PRESETS[command] : undefined;
}

/** Dialogs are answered as they open, so each answer is set before the action that comes last before it. */
export function withPresetAnswers(rows: Row[]): Row[] {
  const result: Row[] = [];
  let lastAction = 0;
  for (const row of rows) {
    const preset = presetFor(row.command);
    if (preset) result.splice(lastAction++, 0, { ...row, command: preset, fallbacks: undefined, notes: undefined });
    else if (!row.flow && !/^(assert|verify|store|waitFor|echo|pause|accept|choose|answerOn)/.test(row.command))
      lastAction = result.length;
    result.push(row);
  }
  return result;
}
