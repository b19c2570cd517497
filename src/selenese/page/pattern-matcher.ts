// Core's PatternMatcher, to whose `strategies` a user extension may add a kind of pattern.
import { asText, matchesPattern } from '../patterns.js';

interface Matcher {
  matches(actual: string): unknown;
}
type Strategy = new (pattern: string) => Matcher;

function builtIn(kind: string, anywhere = false): Strategy {
  return class {
    constructor(private readonly pattern: string) {}

    matches(actual: unknown): boolean {
      return matchesPattern(`${kind}:${this.pattern}`, asText(actual), anywhere);
    }
  };
}

const BUILT_IN: Record<string, Strategy> = {
  ...Object.fromEntries(['glob', 'exact', 'regexp', 'regex', 'regexpi', 'regexi'].map((kind) => [kind, builtIn(kind)])),
  globContains: builtIn('glob', true),
};

export class PatternMatcher {
  static readonly strategies = { ...BUILT_IN };
  readonly strategy: Strategy;
  readonly matcher: Matcher;

  static matches(pattern: string, actual: unknown): unknown {
    return new PatternMatcher(pattern).matches(actual);
  }

  constructor(readonly pattern: string) {
    const [, kind = '', rest = ''] = /^(\w+):(.*)$/s.exec(pattern) ?? [];
    const isKnown = Object.hasOwn(PatternMatcher.strategies, kind);
    this.strategy = PatternMatcher.strategies[isKnown ? kind : 'glob']!;
    this.matcher = new this.strategy(isKnown ? rest : String(pattern));
  }

  matches(actual: unknown): unknown {
    return this.matcher.matches(asText(actual));
  }
}

export function addedPatternKinds(): string[] {
  return Object.keys(PatternMatcher.strategies).filter((kind) => PatternMatcher.strategies[kind] !== BUILT_IN[kind]);
}
