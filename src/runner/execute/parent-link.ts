// The child's end of a WatchedProcess.
import { secretsFeed } from '../../log/secrets.js';
import { stopAllProcesses } from '../../session/process-group.js';
import { ignore } from '../../support/errors.js';
import { within } from '../../support/time.js';
import type { Housekeeping } from '../schedule/watched-process.js';

// Long enough for a slow Grid to end the sessions.
const STOP_MS = 20_000;

export class ParentLink<To extends { type: string }, From extends { type: string }> {
  readonly #newSecrets = secretsFeed();
  #isStopping = false;

  /** The process ends after `close`: when it is told to, or when its parent has gone. */
  constructor(
    receive: (message: To) => void,
    private readonly close: () => Promise<unknown>,
  ) {
    const stop = () => void this.#stop();
    process
      .on('message', (message: To) => (message.type === 'stop' ? stop() : receive(message)))
      .on('disconnect', stop)
      .on('SIGTERM', stop)
      .on('SIGINT', ignore);
  }

  readonly send = (message: From | Housekeeping): void => {
    if (!process.connected || (this.#isStopping && message.type !== 'session')) return;
    const secrets = this.#newSecrets();
    if (secrets.length > 0) process.send!({ type: 'secrets', secrets }, ignore);
    process.send!(message, ignore);
  };

  async #stop(): Promise<void> {
    if (this.#isStopping) return;
    this.#isStopping = true;
    await within(STOP_MS, this.close(), ignore);
    await stopAllProcesses();
    process.exit(0);
  }
}
