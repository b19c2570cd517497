// A launch's connection to the host of its run.
import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import type { RunPlan } from '../config/settings.js';
import { secretsFeed } from '../log/secrets.js';
import { ignore, SetupError } from '../support/errors.js';
import { packagePath } from '../support/package.js';
import { exchangeLines, type FromHost, hostAddress, type HostCalls, type HostStart, type ToHost } from './messages.js';
import { findRunner } from './runner-process.js';

// Each try can meet a host that is just ending.
const MOST_TRIES = 10;

class HostGone extends SetupError {}

type Answer<Name extends keyof HostCalls> = Awaited<ReturnType<HostCalls[Name]>>;

export class HostLink {
  readonly closed: Promise<unknown>;
  readonly #write: (message: ToHost) => void;
  readonly #newSecrets = secretsFeed();
  readonly #calls = new Map<number, (answer: { value?: unknown; error?: string }) => void>();
  #lastId = 0;

  /** Starts the host, unless another launch of this runner has. */
  static async join(plan: RunPlan): Promise<{ link: HostLink } & Answer<'join'>> {
    const start = { runner: findRunner(), out: plan.out };
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const connection = await hostAddress(start).connect();
      if (!connection) {
        await startHost(start);
        continue;
      }
      const link = new HostLink(connection.socket, connection.key);
      try {
        return { link, ...(await link.call('join', plan)) };
      } catch (error) {
        link.close();
        if (!(error instanceof HostGone)) throw error;
      }
    }
    throw new SetupError(
      "Selenaut's background process, which writes the reports, ended each time that it was started.",
    );
  }

  private constructor(
    private readonly socket: Socket,
    key: string,
  ) {
    this.closed = new Promise((resolve) => socket.once('close', resolve));
    this.#write = exchangeLines<FromHost, ToHost>(socket.unref(), (message) => {
      if (message.type === 'print') process.stderr.write(message.text);
      else this.#calls.get(message.id)?.(message);
    });
    this.#write({ type: 'hello', key });
  }

  send(message: ToHost): void {
    const secrets = this.#newSecrets();
    if (secrets.length > 0) this.#write({ type: 'secrets', secrets });
    this.#write(message);
  }

  async call<Name extends keyof HostCalls>(name: Name, ...args: Parameters<HostCalls[Name]>): Promise<Answer<Name>> {
    const id = ++this.#lastId;
    const answered = new Promise<{ value?: unknown; error?: string }>((resolve) => this.#calls.set(id, resolve));
    this.send({ type: 'call', id, name, args });
    const answer = await Promise.race([answered, this.closed.then(ignore)]);
    this.#calls.delete(id);
    if (!answer) throw new HostGone("Selenaut's background process, which writes the reports, has ended.");
    if (answer.error !== undefined) throw new SetupError(answer.error);
    return answer.value as Answer<Name>;
  }

  close(): void {
    this.socket.destroy();
  }
}

/** Resolves once this host listens, or has found that another does. */
async function startHost(start: HostStart): Promise<void> {
  const host = spawn(process.execPath, [packagePath('dist', 'launch', 'host.js')], {
    detached: true,
    windowsHide: true,
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  host.send(start, ignore);
  await new Promise((resolve, reject) => host.once('disconnect', resolve).once('error', reject));
  host.unref();
}
