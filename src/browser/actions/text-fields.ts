// Putting text into an element.
import { type Frame, unlessGone } from '../../channel/channel.js';
import type { FillPlan, Goal } from '../../injected/protocol.js';
import { chordSteps, sendKeys, sendStrokes } from '../input/keyboard.js';
import { press, sendGuarded, whileHeld } from '../input/pointer.js';
import { addTypedSecret, showKeys, strokesOf } from '../input/strokes.js';
import { callEngine } from '../waiting/call-engine.js';
import { type Found, NotYet, type FrameQuery, Wait } from '../waiting/wait.js';

const EDITOR_PASTE_MS = 2000;
const clicked = new WeakSet<Wait>();

export function focus(wait: Wait): Promise<Found & { frameQuery: FrameQuery }> {
  return wait.until(() => takeFocus(wait, { kind: 'focus' }));
}

async function takeFocus(wait: Wait, goal: Goal): Promise<Found & { frameQuery: FrameQuery }> {
  const frameQuery = (await wait.route()).at(-1)!;
  try {
    return { ...(await wait.ask(frameQuery, goal)), frameQuery };
  } catch (error) {
    if (!(error instanceof NotYet && error.miss.needsClick) || clicked.has(wait)) throw error;
    clicked.add(wait);
    await press(wait, { button: 'left', presses: 1, modifiers: [] });
    throw error;
  }
}

export async function fill(wait: Wait, text: string): Promise<void> {
  const { tab } = wait.target;
  const { send, richText, editorLooks, hadText, frameQuery } = await wait.until(async () => {
    const { value, frameQuery } = await takeFocus(wait, { kind: 'fill', text, canInsert: tab.canInsert(text) });
    const plan = value as FillPlan;
    if (plan.send === 'text') await sendGuarded(wait, [frameQuery], () => tab.insertText(text, frameQuery.frame));
    if (plan.send === 'delete')
      await sendGuarded(wait, [frameQuery], () => tab.input(whileHeld(['Backspace'], []), frameQuery.frame));
    if (plan.send === 'paste') await sendPaste(wait, frameQuery, text);
    return { ...plan, frameQuery };
  });
  if (editorLooks !== undefined) {
    await letEditorDraw(wait, text, editorLooks);
    await wait.reach({ kind: 'confirmEditor', text });
    return;
  }
  if (hadText)
    await wait.until(() => wait.ask({ ...frameQuery, query: [] }, { kind: 'confirmReplaced' }).catch(unlessGone));
  const mayBeDropped = send === 'paste' || (richText !== undefined && /[\r\n]/.test(text));
  if (mayBeDropped) await wait.reach({ kind: 'confirmRichText', text, before: richText });
}

export async function typeInto(wait: Wait, text: string, delay = 0): Promise<void> {
  if (!(delay >= 0)) throw new TypeError(`delay is a number of milliseconds, not ${delay}`);
  // Only the first key must be this element's: a page may well move the focus on, as in the boxes of a code.
  const [first, ...rest] = strokesOf(text);
  if (!first) return void (await focus(wait));
  const frame = await sendToFocused(wait, (inFrame) => sendKeys(wait, first, inFrame));
  await sendStrokes(wait, rest, frame, delay);
}

export async function paste(wait: Wait, text: string): Promise<void> {
  const looks = await wait.until(async () => {
    const { frameQuery } = await takeFocus(wait, { kind: 'focus' });
    return sendPaste(wait, frameQuery, text);
  });
  if (looks !== undefined && text !== '') await letEditorDraw(wait, text, looks);
}

function letEditorDraw({ target }: Wait, text: string, looks: string): Promise<unknown> {
  return new Wait(target, { timeout: EDITOR_PASTE_MS }).reach({ kind: 'editorShows', text, looks });
}

async function sendPaste(wait: Wait, frameQuery: FrameQuery, text: string): Promise<string | undefined> {
  // An editor hears of the selection a moment late, and must be able to read what is pasted.
  await wait.answered(callEngine(wait.target.userContext.engine, frameQuery.frame, frameQuery.world, 'awaitLayout()'));
  return (await wait.ask({ ...frameQuery, world: 'page' }, { kind: 'paste', text })).value as string | undefined;
}

export async function setFocus(wait: Wait, focused: boolean): Promise<void> {
  await wait.until(() => takeFocus(wait, { kind: 'setFocus', focused }));
}

/** `onNoSecret` is called once the element is known not to be a password field. */
export async function pressKeyIn(wait: Wait, chord: string, onNoSecret: () => void): Promise<void> {
  const steps = chordSteps(chord, wait.target.userContext);
  await sendToFocused(wait, (frame) => {
    if (!wait.sawSecret) onNoSecret();
    return sendKeys(wait, steps, frame);
  });
}

/** Keys that arrive after the page has taken the focus away are swallowed, and sent again. Gives the frame. */
function sendToFocused(wait: Wait, send: (frame: Frame) => Promise<void>): Promise<Frame> {
  return wait.until(async () => {
    const { value: isGuarded, frameQuery } = await takeFocus(wait, { kind: 'focus', guardsKeys: true });
    if (isGuarded) await sendGuarded(wait, [frameQuery], () => send(frameQuery.frame));
    else await send(frameQuery.frame);
    return frameQuery.frame;
  });
}

export async function typeIntoFocused(wait: Wait, text: string, delay?: number): Promise<void> {
  const { userContext, tab } = wait.target;
  const isSecret = await wait.until(() =>
    wait.answered(callEngine(userContext.engine, tab.mainFrame, userContext.engine.defaultWorld, 'focusIsSecret()')),
  );
  if (isSecret === 'yes') addTypedSecret(text);
  await sendStrokes(wait, strokesOf(text), undefined, delay);
}

/** Gives the text as the step's title may show it: only now is the field known not to be for a password. */
export async function enterText(
  wait: Wait,
  text: string,
  enter: (wait: Wait, text: string) => Promise<void>,
): Promise<string> {
  if (typeof text !== 'string')
    throw new TypeError(`the text must be a string, not ${text === null ? 'null' : typeof text}`);
  await enter(wait, text);
  return wait.sawSecret ? '***' : JSON.stringify(showKeys(text.length > 200 ? `${text.slice(0, 200)}…` : text));
}
