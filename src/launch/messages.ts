// What a launch and its host say to each other, as lines of JSON.
import type { Socket } from 'node:net';
import type { BrowserSettings, GridSettings, RunPlan } from '../config/settings.js';
import type { RunNews, TestEvent } from '../report/ledger/events.js';
import type { TestFacts } from '../runner/definition.js';
import type { RunData } from '../runner/hooks/run-hooks.js';
import { ignore } from '../support/errors.js';
import { Address } from '../support/socket-address.js';
import type { Runner } from './runner-process.js';

export interface PlannedAttempt {
  key: string;
  /** With a number, if another test has its name. */
  name: string;
  folder: string;
  /** From 0. */
  number: number;
}

/** What a launch may ask of the host. */
export interface HostCalls {
  join(plan: RunPlan): Promise<{ plan: RunPlan; runData: RunData; worker: number }>;
  locate(browser: BrowserSettings): Promise<BrowserSettings>;
  /** `earlier` is the key of the test whose retry this may be. */
  plan(facts: TestFacts, earlier: string | null): PlannedAttempt;
  failsRun(key: string): boolean;
  /** `untold` are the failures that its runner has not heard of. */
  leave(): Promise<{ code: number; untold: string[]; isLast: boolean }>;
}

export type ToHost =
  | { type: 'hello'; key: string }
  | { type: 'call'; id: number; name: keyof HostCalls; args: unknown[] }
  | { type: 'event'; event: TestEvent | RunNews }
  | { type: 'secrets'; secrets: string[] }
  /** A session on a Grid has begun or, without `grid`, ended. */
  | { type: 'session'; id: string; grid?: GridSettings };

export type FromHost =
  { type: 'answer'; id: number; value?: unknown; error?: string } | { type: 'print'; text: string };

export interface HostStart {
  runner: Runner;
  out: string;
}

export function hostAddress({ runner, out }: HostStart): Address {
  return new Address(`launch ${runner.key} ${out}`);
}

/** Gives the function that sends. */
export function exchangeLines<In, Out>(socket: Socket, receive: (message: In) => void): (message: Out) => void {
  let rest = '';
  socket.setEncoding('utf8').on('error', ignore);
  socket.on('data', (chunk: string) => {
    const lines = chunk.split('\n');
    lines[0] = rest + lines[0]!;
    rest = lines.pop()!;
    for (const line of lines) if (!socket.destroyed) receive(JSON.parse(line) as In);
  });
  return (message) => void socket.write(`${JSON.stringify(message)}\n`);
}
