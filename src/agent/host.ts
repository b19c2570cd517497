// Keeps a session alive between commands. It runs none of the user's code, so a line cannot hang or end it.
import { addSecret, knownSecrets } from '../log/secrets.js';
import { type Breakdown, WatchedProcess } from '../runner/schedule/watched-process.js';
import { ignore } from '../support/errors.js';
import { packagePath } from '../support/package.js';
import { seconds } from '../support/time.js';
import { finished } from './answer-text.js';
import type { Answer, Beginning, FromSession, Question, SessionAnswer, ToSession } from './messages.js';

class SessionProcess extends WatchedProcess<ToSession, FromSession, SessionAnswer> {
  constructor() {
    super(packagePath('dist', 'agent', 'session', 'main.js'), {
      env: { ...process.env, SELENAUT_WORKER: '1' },
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
  }

  async ask(message: ToSession): Promise<SessionAnswer> {
    const reply = await this.request(message);
    return reply.type === 'answer' ? reply : { type: 'answer', code: 1, text: '', loss: lossOf(reply) };
  }

  protected receive(message: FromSession): void {
    if (message.type === 'secrets') message.secrets.forEach(addSecret);
    if (message.type === 'answer') this.reply(message);
  }
}

export class Host {
  #session?: SessionProcess;
  #queue: Promise<unknown> = Promise.resolve();
  #isStopped = false;

  constructor(private readonly beginning: Omit<Beginning, 'type' | 'secrets'>) {}

  begin(): Promise<Answer> {
    return this.#inTurn(() => this.#begin());
  }

  ask(question: Question): Promise<Answer> {
    return this.#inTurn(() => this.#ask(question));
  }

  /** Does not wait for a line that is running. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.#session?.stop();
  }

  async #inTurn(work: () => Promise<Answer>): Promise<Answer> {
    const turn = this.#queue.then(work);
    this.#queue = turn.catch(ignore);
    const { code, text } = await turn;
    return this.#isStopped ? { code: 2, text: 'It has been stopped.' } : { code, text: finished(text) };
  }

  async #begin(): Promise<Answer> {
    await this.#session?.stop();
    if (this.#isStopped) return { code: 2, text: '' };
    this.#session = new SessionProcess();
    const { code, text, loss } = await this.#session.ask({ ...this.beginning, type: 'begin', secrets: knownSecrets() });
    if (loss === undefined && code !== 2) return { code, text };
    await this.#session.stop();
    return { code: 2, text: lines(text, loss) };
  }

  async #ask(question: Question, isRepeat = false): Promise<Answer> {
    const session = this.#session!;
    const gone: Omit<SessionAnswer, 'type'> = { code: 1, text: '', loss: 'The browser has ended.', isUnbegun: true };
    const { code, text, loss, isUnbegun } = session.isAlive ? await session.ask(question) : gone;
    if (loss === undefined || isRepeat) return { code, text: lines(text, loss) };

    const begun = await this.#begin();
    if (begun.code === 2) return { code: 2, text: lines(text, loss, 'It could not be started again:', begun.text) };
    const { test } = this.beginning;
    const news = `${loss} A new browser has ${test ? 'run the test again' : 'begun as at the start'}, and your variables are gone.`;
    if (!isUnbegun) return { code: 1, text: lines(text, news) };
    const next = await this.#ask(question, true);
    return { code: next.code, text: lines(news, next.text) };
  }
}

function lossOf(reply: Breakdown): string {
  return reply.type === 'blocked'
    ? `The code kept the process busy for more than ${seconds(reply.limitMs)}, and was ended.`
    : `The process ended (${reply.how}).`;
}

function lines(...texts: (string | undefined)[]): string {
  return texts.filter(Boolean).join('\n');
}
