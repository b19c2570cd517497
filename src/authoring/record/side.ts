// A recording as a Selenium IDE project.
import { randomUUID } from 'node:crypto';
import { type DeedStep, type Step, variableFor } from './timeline.js';

type Command = [command: string, target?: string, value?: string, more?: object];

const KEYS: Record<string, string> = { ControlOrMeta: 'CTRL', Escape: 'ESC', PageUp: 'PGUP', PageDown: 'PGDN' };
const DIALOGS: Record<string, (message: string) => Command[]> = {
  alert: (message) => [['assertAlert', message]],
  confirm: (message) => [['assertConfirmation', message], ['webdriverChooseOkOnVisibleConfirmation']],
  prompt: (message) => [['assertPrompt', message], ['webdriverAnswerOnVisiblePrompt']],
};

export function sideOf(steps: Step[], name: string): string {
  const url = URL.parse(steps.find(({ type }) => type !== 'note')?.url ?? '')?.origin ?? '';
  const commands: Command[] = [];
  let [window, frames] = [0, [] as string[]];
  if (steps.some((step) => step.type === 'deed' && step.opens)) commands.push(['storeWindowHandle', 'window0']);
  const opened = new Set([0, ...steps.flatMap((step) => (step.type === 'deed' && step.opens) || [])]);
  for (const step of steps.filter(({ type }) => type !== 'arrive' && type !== 'newWindow')) {
    if (step.type === 'note') {
      commands.push([`// ${step.text}`]);
      continue;
    }
    // The format cannot open a window of its own, so such a one's steps go on in the current window.
    if (step.window !== window && opened.has(step.window)) {
      commands.push(['selectWindow', `handle=\${window${step.window}}`]);
      [window, frames] = [step.window, []];
    }
    if (step.type !== 'deed') {
      commands.push(['open', step.url.startsWith(`${url}/`) ? step.url.slice(url.length) : step.url]);
      frames = [];
      continue;
    }
    const wanted = step.frames.map(({ portable }) => portable);
    if (wanted.join() !== frames.join())
      commands.push(
        ...[...(frames.length > 0 ? ['relative=top'] : []), ...wanted].map((frame): Command => ['selectFrame', frame]),
      );
    frames = wanted;
    const own = commandsFor(step);
    if (step.opens) own[0]![3] = { opensWindow: true, windowHandleName: `window${step.opens}`, windowTimeout: 5000 };
    commands.push(...own, ...(DIALOGS[step.dialog?.type ?? '']?.(step.dialog!.message) ?? []));
  }
  const test = {
    id: randomUUID(),
    name,
    commands: commands.map(([command, target = '', value = '', more]) => ({
      id: randomUUID(),
      comment: '',
      command,
      target,
      targets: [],
      value,
      ...more,
    })),
  };
  const suite = {
    id: randomUUID(),
    name: 'Default Suite',
    persistSession: false,
    parallel: false,
    timeout: 300,
    tests: [test.id],
  };
  return `${JSON.stringify({ id: randomUUID(), version: '2.0', name, url, tests: [test], suites: [suite], urls: [url], plugins: [] }, null, 2)}\n`;
}

function commandsFor({ deed, target }: DeedStep): Command[] {
  const at = target.portable;
  switch (deed.type) {
    case 'fill':
      if (deed.byKeys && deed.value)
        return [
          ['type', at, ''],
          ['sendKeys', at, deed.value],
        ];
      return [['type', at, deed.value ?? `\${env.${variableFor(target)}}`]];
    case 'hover':
      return [['mouseOver', at]];
    case 'drag':
      return [['dragAndDropToObject', at, deed.destination.portable]];
    case 'unrecorded':
      return [[`// Not recorded: ${deed.what}`, at]];
    case 'press':
      return [
        [
          'sendKeys',
          at,
          deed.value
            .split(/\+(?=.)/)
            .map(keyCode)
            .join(''),
        ],
      ];
    case 'select':
      return deed.values.map((label, index) => [index === 0 ? 'select' : 'addSelection', at, `label=${label}`]);
    case 'upload':
      return deed.values.map((file) => ['type', at, file]);
    case 'assertVisible':
      return [['waitForElementVisible', at, '5000']];
    case 'assertText':
    case 'assertValue':
      return [[deed.type, at, deed.value]];
    case 'rightClick':
      return [['// The format has no right click', at]];
    default:
      return [[deed.type, at]];
  }
}

function keyCode(key: string): string {
  return Array.from(key).length === 1 ? key : `\${KEY_${KEYS[key] ?? key.replace('Arrow', '').toUpperCase()}}`;
}
