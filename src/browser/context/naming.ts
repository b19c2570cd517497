// How a locator describes itself: `ShopPage.checkout (role=button[name="Check out"])`.
import { subjectOf } from './subject.js';
import type { Target } from './target.js';

export interface Naming {
  /** The locator as written, with all that leads to it. */
  path: string;
  /** The page or component in one of whose fields it may be kept. */
  owner?: object;
  /** For a locator that narrows another: that one's name, and the call that narrowed it. */
  derived?: () => string | undefined;
}

export function nameOf(target: Target, { owner, derived }: Naming): string | undefined {
  const field = Object.entries(owner ?? {}).find(
    ([key, value]) => key !== 'root' && subjectOf(value)?.target === target,
  );
  return field ? `${owner!.constructor.name}.${field[0]}` : derived?.();
}

export function describeTarget(target: Target, naming: Naming): string {
  const name = nameOf(target, naming);
  return name ? `${name} (${naming.path})` : naming.path;
}

export function inside(outer: Naming, text: string, owner = outer.owner): Naming {
  return { path: outer.path ? `${outer.path} >> ${text}` : text, owner };
}
