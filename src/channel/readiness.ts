import { DocumentGoneError, type Frame } from './channel.js';

const MOST_REDIRECTS = 20;

export const READINESS = { normal: 'complete', eager: 'interactive', none: 'none' } as const;
export const STAGES = { load: 'complete', dom: 'interactive', commit: 'none' } as const;

/** Scripts that end when the document has loaded that far. */
const UNTIL_READY = {
  complete: `document.readyState === 'complete' ? '' : new Promise((resolve) => addEventListener('load', () => resolve('')))`,
  // Deferred scripts run after the state has become "interactive".
  interactive: `document.readyState === 'complete' || performance.timing.domContentLoadedEventStart ? '' : new Promise((resolve) => addEventListener('DOMContentLoaded', () => resolve('')))`,
  none: `''`,
};

/** Follows a page that moves on to another by itself. */
export async function untilReady(frame: Frame, readiness: keyof typeof UNTIL_READY): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return void (await frame.run(UNTIL_READY[readiness], 'isolated'));
    } catch (error) {
      if (!(error instanceof DocumentGoneError) || tries === MOST_REDIRECTS) throw error;
    }
  }
}
