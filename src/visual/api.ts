import type { LocatorInput } from '../browser/context/target.js';
import type { Locator } from '../browser/locator.js';
import type { WaitOptions } from '../browser/waiting/wait.js';

export interface MatchScreenshotOptions extends WaitOptions {
  /** Every visible match of each is painted over. */
  mask?: (Locator | { root: Locator } | LocatorInput)[];
  /** The share of pixels that may differ, from 0 to below 1. Default: 0. */
  tolerance?: number;
  /** How far two colours may lie apart and count as one, from 0 to below 1. Default: 0.05. */
  threshold?: number;
  fullPage?: boolean;
}

export interface AccessibleOptions extends WaitOptions {
  /** Only axe's rules with one of these tags, such as `wcag2aa`. */
  tags?: string[];
  /** Ids of rules to leave out. */
  skip?: string[];
  /** CSS selectors of parts to leave out. */
  exclude?: string[];
}
