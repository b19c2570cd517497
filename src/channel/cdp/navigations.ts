import type { Navigations } from '../navigations.js';
import type { CdpEvent } from './protocol.js';

export function trackNavigation(event: CdpEvent, navigations: Navigations): void {
  switch (event.method) {
    case 'Page.frameRequestedNavigation':
      return event.params.disposition === 'currentTab' ? navigations.requested(event.params.frameId) : undefined;
    case 'Page.frameStartedNavigating':
      return /samedocument/i.test(event.params.navigationType) ? undefined : navigations.started(event.params.frameId);
    case 'Page.frameNavigated':
      return navigations.ended(event.params.frame.id);
    case 'Page.navigatedWithinDocument':
      return navigations.stayed(event.params.frameId);
    case 'Page.frameStoppedLoading':
    case 'Page.frameDetached':
    case 'Page.downloadWillBegin':
      return navigations.ended(event.params.frameId);
  }
}
