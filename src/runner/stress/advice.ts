// A finding in words: its cause, and the line that is at fault.
import type { Stress } from '../../config/settings.js';
import { requestName } from '../../report/changes/normalize.js';
import { isAction, isRead } from '../../report/changes/step-kinds.js';
import type { Attempt, Step } from '../../report/model.js';
import { positionIn } from '../../report/source-code.js';
import { firstLine } from '../../report/text.js';
import type { Finding } from './search.js';
import { nameOf } from './trials.js';

const ANSWER_WORK_MS = 200;
const WAITING_FORMS: [title: RegExp, advice: string][] = [
  [/^read the texts? /, 'expect(…).to.have.text(…)'],
  [/^read the inner text /, 'expect(…).to.have.innerText(…)'],
  [/^read the values? /, 'expect(…).to.have.value(…)'],
  [/^read the attribute /, 'expect(…).to.have.attribute(…)'],
  [/^(count|list) /, 'expect(…).to.have.count(…)'],
  [/^look at /, 'expect(…).to.be.visible(), enabled() or checked()'],
  [/^read the URL/, 'expect(browser).to.have.url(…)'],
  [/^read the title/, 'expect(browser).to.have.title(…)'],
];

export function causeLine({ kind, test, stress, others }: Finding): string {
  const names = `${others.map(nameOf).join(' and ')} ${others.length > 1 ? 'run' : 'runs'} before it`;
  const causes = {
    stress: `when ${stressLabel(stress)}`,
    after: `when ${names}`,
    needs: `unless ${names}`,
    again: 'when it has run before',
    plain: 'without stress',
  };
  return `${nameOf(test)} fails ${causes[kind]}`;
}

function stressLabel({ late, cpu }: Stress): string {
  if (!late) return `the processor is ${cpu} times slower`;
  return `${late.request}${late.nth > 1 ? ` (request ${late.nth} of that name)` : ''} is ${late.ms} ms late`;
}

export function adviceLine({ kind, test, stress, attempt }: Finding): string {
  const { message = '', stack } = attempt.errors[0] ?? {};
  const steps = attempt.steps.slice(0, attempt.scene?.steps);
  const last = steps.at(-1);
  const asItFailed = `${lineOf(stack) ?? lineOf(last?.source) ?? test.file} ${firstLine(message)}`;
  if (kind !== 'stress') return asItFailed;

  const usesBy = attempt.scene?.usesBy;
  const waitedMs = Number(/^[^\n]* after ([\d.]+) s\b/.exec(message)?.[1]) * 1000;
  if (last?.failed && waitedMs < test.waitMs && last.source)
    return `${lineOf(last.source)} waits only ${waitedMs / 1000} s; leave out its timeout`;
  const read = usesBy || !last?.failed ? lastRead(steps, lineOf(stack)) : undefined;
  if (read && !message.includes('Wait timed out')) {
    const form = WAITING_FORMS.find(([title]) => title.test(read.title))?.[1] ?? 'eventually(…)';
    const what = read.locator ? `reads ${read.locator}` : read.title.replace(/^(read|get)/, 'reads');
    return `${lineOf(read.source)} ${what} once; use ${usesBy ? 'driver.wait(until.…)' : form}`;
  }
  const early = actionBeforeAnswer(steps, attempt, stress);
  if (!early) return asItFailed;
  return `${lineOf(early.source)} goes on to ${early.title} before that answer; first wait for what it shows`;
}

/** Of the reads that came last, the one on the failing line if there is one. */
function lastRead(steps: Step[], failingLine: string | undefined): Step | undefined {
  const isLook = (step: Step) => isRead(step) || /^(evaluate|execute script)/.test(step.title);
  const reads = steps.slice(steps.findLastIndex((step) => !isLook(step)) + 1).filter(({ source }) => source);
  return reads.findLast(({ source }) => lineOf(source) === failingLine) ?? reads.at(-1);
}

function actionBeforeAnswer(steps: Step[], { requests = [] }: Attempt, { late }: Stress): Step | undefined {
  if (!late) return undefined;
  const namesakes = requests.filter((call) => requestName(call) === late.request);
  const { startMs: sentMs = Infinity, durationMs = Infinity } = namesakes[late.nth - 1] ?? {};
  const later = steps.filter(({ source, startMs }) => source && startMs > sentMs);
  const answeredMs = sentMs + Math.max(late.ms, durationMs);
  // The page works on an answer after it has come, so an action that has waited for nothing may be early even then.
  const unwaited = later.find((step) => !isRead(step));
  return later.find((step) => isAction(step) && step.startMs < answeredMs + (step === unwaited ? ANSWER_WORK_MS : 0));
}

function lineOf(place: string | undefined): string | undefined {
  const position = positionIn(place);
  return position && `${position.file}:${position.line}`;
}
