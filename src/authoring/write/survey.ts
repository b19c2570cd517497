// Asks the page which fields a class should have, in its frames too.
import type { Browser } from '../../browser/browser.js';
import { targetOf } from '../../browser/context/subject.js';
import type { Target } from '../../browser/context/target.js';
import type { UserContext } from '../../browser/context/user-context.js';
import { callScreen } from '../../browser/waiting/call-screen.js';
import { Wait } from '../../browser/waiting/wait.js';
import type { Frame } from '../../channel/channel.js';
import type { Query } from '../../injected/protocol.js';
import type { ExistingComponent, ExistingField, Member, Survey, SurveyRequest } from '../../injected/screen/format.js';
import type { Field } from '../../pages/fields.js';
import { Form } from '../../pages/form/form.js';
import { ignore } from '../../support/errors.js';
import type { LocatorPart, Suggestion } from '../../support/suggestion.js';
import type { Instance, PageIndex } from '../page-index/page-index.js';

export type PlacedMember = Member & { frames: Suggestion[] };

export interface ScreenSurvey extends Omit<Survey, 'members'> {
  members: PlacedMember[];
}

export interface SurveyOptions {
  /** For a component. */
  root?: Target;
  /** The fields that the class has, with those of its components. */
  fields: Field[];
  /** What may be reused. A member's `index` is into these. */
  components: Instance[];
  most?: SurveyRequest['most'];
}

export const MOST_FRAME_DEPTH = 2;

export async function surveyScreen(browser: Browser, index: PageIndex, options: SurveyOptions): Promise<ScreenSurvey> {
  const wait = new Wait(options.root ?? targetOf(browser)!);
  const { userContext, frames: above } = wait.target;
  const components = options.components.map((each) => describeComponent(each, index));

  const survey = async (frame: Frame, frames: Suggestion[], root?: Query): Promise<ScreenSurvey> => {
    const existing = options.fields
      .filter(({ target }) => target.frames.length === above.length + frames.length)
      .map(asExisting);
    const request: SurveyRequest = { root, existing, components, most: options.most };
    const found = await wait.answered(callScreen(userContext, frame, 'survey', request));
    const members: PlacedMember[] = [];
    for (const member of found.members) {
      if (member.kind !== 'frame') members.push({ ...member, frames });
      if (member.kind !== 'frame' || frames.length >= MOST_FRAME_DEPTH) continue;
      const child = await frameAt(frame, member.index, userContext);
      const inner = child && (await survey(child, [...frames, member.suggestion]).catch(ignore));
      found.leftOut += options.most === undefined ? 0 : (inner?.leftOut ?? 0);
      members.push(...(inner?.members ?? []).map((each) => ({ ...each, context: member.words, readyRank: undefined })));
    }
    return { ...found, members };
  };
  return wait.until(async () => survey((await wait.route()).at(-1)!.frame, [], options.root?.query));
}

/** `index` is its place among the document's frame elements. */
export function frameAt(parent: Frame, index: number, { engine }: UserContext): Promise<Frame | undefined> {
  return parent.child(`document.querySelectorAll('iframe, frame')[${index}]`, engine.defaultWorld).catch(ignore);
}

export function asExisting({ target: { query }, kind, value }: Field): ExistingField {
  return { query, covers: kind === 'locator' ? 'itself' : value instanceof Form ? 'fields' : 'inside' };
}

function describeComponent({ of, fields }: Instance, index: PageIndex): ExistingComponent {
  const own = fields.filter(({ parent, target }) => !parent && target.frames.length === 0);
  const uses = index.pages
    .flatMap((page) => page.fields)
    .filter((field) => field.kind !== 'locator' && index.classOf(field.value) === of);
  const roots = uses.flatMap(({ kind, parent, locator, target }) => {
    const steps = target.query.slice(0, kind === 'list' ? -1 : undefined);
    const isPlain = !parent && target.frames.length === 0 && steps.length === 1 && 'strategy' in steps[0]!;
    const part: LocatorPart = { locator };
    return isPlain && !locator.startsWith('By(') ? [{ suggestion: [part], isList: kind === 'list' }] : [];
  });
  // The first step of each is the `body` that the index has constructed it on.
  return { fields: own.map(({ target }) => target.query.slice(1)), roots };
}
