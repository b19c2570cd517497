import './pictures.js';
import type { Moment, TraceData } from '../pages/trace-page.js';
import type { Stamp } from '../pages/trace-stamp.js';
import { byId, make, pageData } from './dom.js';
import { PagePanel } from './page-panel.js';
import { setUpTabs } from './tabs.js';
import { Timeline } from './timeline.js';
import { markRows, showFacts, showSource } from './trace-details.js';

type When = Moment | 'failure' | 'video';

const MOMENTS: Record<When, string> = { before: 'Before', after: 'After', failure: 'At the failure', video: 'Video' };
// While it plays, the video is left alone unless it is this far from the timeline.
const MOST_DRIFT_S = 0.5;

const data = pageData<TraceData>();
const { images, steps, failure, sources } = data;
const list = document.querySelector<HTMLElement>('[role=listbox]')!;
const options = [...document.querySelectorAll('[role=option]')];
const pagePanel = new PagePanel(data);
const timeline = new Timeline(data, showTime);
const video = data.video && make('video', { src: data.video.href, muted: true, ariaLabel: 'The video' });
const chosen: { at: number; when?: When } = { at: 0 };

function choose(at: number, wanted?: When): void {
  const step = steps[at];
  const views = { before: step?.before, after: step?.after, failure };
  const available = (Object.keys(MOMENTS) as When[]).filter((each) =>
    each === 'video' ? video : (views[each]?.page ?? views[each]?.image) !== undefined,
  );
  // An action's target is there before it, and what a check has waited for is there after it.
  const usual = step?.locator && !step.title.startsWith('expect') ? 'before' : 'after';
  const atFailure = at === failure?.step ? 'failure' : undefined;
  const wishes: (When | undefined)[] = [
    wanted,
    chosen.when === 'video' ? 'video' : usual,
    'after',
    atFailure,
    'video',
    'failure',
  ];
  const when = wishes.find((each) => each && available.includes(each));
  options[chosen.at]?.setAttribute('aria-selected', 'false');
  Object.assign(chosen, { at, when });

  const button = (each: When) =>
    make('button', { ariaPressed: String(each === when), onclick: () => pick(at, each) }, MOMENTS[each]);
  const hadFocus = byId('moments').contains(document.activeElement);
  byId('moments').replaceChildren(...available.map(button));
  if (hadFocus) byId('moments').querySelector<HTMLElement>('[aria-pressed=true]')?.focus();
  const view = when && when !== 'video' ? views[when] : undefined;
  if (when === 'video') pagePanel.showOther(video!);
  else if (view?.page !== undefined) pagePanel.show(view.page, when === 'before' ? step?.point : undefined);
  else if (view?.image !== undefined) pagePanel.showOther(make('img', { src: images[view.image], alt: 'The screen' }));
  else pagePanel.showOther(make('p', {}, 'Each step gets its page on a retry, or with --trace on.'));
  if (step) markOption(at);
  showDetails();
}

function markOption(at: number): void {
  options[at]!.ariaSelected = 'true';
  list.setAttribute('aria-activedescendant', options[at]!.id);
  const [row, frame] = [options[at]!.getBoundingClientRect(), list.getBoundingClientRect()];
  list.scrollTop += Math.max(0, row.bottom - frame.bottom) + Math.min(0, row.top - frame.top);
}

/** Again when a tab is shown, since a hidden panel cannot be scrolled. */
function showDetails(): void {
  const step = steps[chosen.at];
  const isFailure = failure && (!step || (chosen.when === 'failure' && chosen.at === failure.step));
  showSource(isFailure && failure.stack.length > 0 ? failure.stack : (step?.stack ?? []), sources);
  if (!step) return;
  const atFailure = chosen.at === failure?.step && !step.after ? failure.image : undefined;
  showFacts(
    step,
    [
      [MOMENTS.before, step.before?.image],
      [MOMENTS.after, step.after?.image],
      [MOMENTS.failure, atFailure],
    ],
    images,
  );
  markRows(step);
}

/** A choice of the user's, which the timeline follows. */
function pick(at: number, wanted?: When): void {
  if (!steps[at] && steps.length > 0) return;
  timeline.pause();
  choose(at, wanted);
  const { startMs = 0, durationMs = 0 } = steps[at] ?? {};
  timeline.ms = chosen.when === 'before' || chosen.when === 'video' ? startMs : startMs + durationMs;
  followWithVideo();
}

function showTime(ms: number): void {
  const at = Math.max(
    0,
    steps.findLastIndex(({ startMs }) => startMs <= ms),
  );
  const { startMs = 0, durationMs = 0, before } = steps[at] ?? {};
  const when = video ? 'video' : before && ms < startMs + durationMs - 1 ? 'before' : 'after';
  if (at !== chosen.at || when !== chosen.when) choose(at, when);
  followWithVideo();
}

function followWithVideo(): void {
  if (!video || chosen.when !== 'video') return;
  const seconds = Math.max(0, timeline.ms - data.video!.startMs) / 1000;
  if (!timeline.isPlaying) video.pause();
  else if (video.paused && seconds < video.duration) video.play().catch(() => undefined);
  if (!timeline.isPlaying || Math.abs(video.currentTime - seconds) > MOST_DRIFT_S) video.currentTime = seconds;
}

function showStamp({ facts, report, changes }: Stamp): void {
  byId('run').append(facts.join(' · '));
  if (window === top) byId('run').append(' · ', make('a', { href: report }, 'Report'));
  if (changes) byId('changes').textContent = changes;
}

list.addEventListener('click', ({ target }) => pick(options.indexOf((target as Element).closest('[role=option]')!)));
addEventListener('keydown', (event) => {
  const { at } = chosen;
  const to = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: steps.length - 1 }[event.key];
  const across = { ArrowLeft: at - 1, ArrowRight: at + 1 }[event.key];
  // These have a use of their own for the keys.
  const isTaken = (event.target as Element).closest('input, [role=tabpanel], .enlarged #screen');
  if ((to ?? across) === undefined || isTaken || event.altKey || event.metaKey || event.ctrlKey) return;
  event.preventDefault();
  pick((to ?? across)!);
});
const stamp = pageData<Stamp | null>('stamp');
if (stamp) showStamp(stamp);
pick(failure ? Math.max(0, failure.step) : 0, failure && 'failure');
setUpTabs(document.querySelector('[role=tablist]')!, showDetails);
