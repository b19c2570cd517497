// The process in which lines run: inside a real attempt, of the named test or of one that only opens a page.
import { stripVTControlCharacters } from 'node:util';
import type { Browser } from '../../browser/browser.js';
import { loadExtensions } from '../../extensions/load.js';
import { shareOwnMocha } from '../../extensions/loader/shared-packages.js';
import { loadSelenaut } from '../../extensions/modules.js';
import { addSecret } from '../../log/secrets.js';
import { type FinishedTest, lendTest, testsIn } from '../../runner/after-test.js';
import { definitions } from '../../runner/collect/interface.js';
import { testBody, type TestDefinition } from '../../runner/definition.js';
import { BrowserPool } from '../../runner/execute/browser-pool.js';
import { Lifecycle } from '../../runner/execute/lifecycle.js';
import { ParentLink } from '../../runner/execute/parent-link.js';
import { Workbench } from '../../runner/workbench.js';
import { ignore, messageOf, SetupError } from '../../support/errors.js';
import { setInterval } from '../../support/real-time.js';
import type { Beginning, SessionAnswer, ToSession } from '../messages.js';
import { News } from './news.js';
import { Session } from './session.js';

const news = new News();
const lifecycle = new Lifecycle();
let session: Session | undefined;
/** Lets the test go on to its tear-down, and waits for that. */
let endAttempt: (() => Promise<unknown>) | undefined;

const { send } = new ParentLink<ToSession, SessionAnswer>(
  (message) => void receive(message),
  async () => {
    await endAttempt?.();
    await pool.close();
  },
);
const pool = new BrowserPool({
  browser: ignore,
  notice: (text) => news.add(text),
  session: (id, grid) => send({ type: 'session', id, grid }),
});

function sayAlive(): void {
  send({ type: 'alive', limitMs: session?.limitMs ?? lifecycle.current?.limitMs });
}

async function receive(message: ToSession): Promise<void> {
  sayAlive();
  try {
    send({ type: 'answer', ...(await (message.type === 'begin' ? begin(message) : session!.answer(message))) });
  } catch (error) {
    send({ type: 'answer', code: message.type === 'begin' ? 2 : 1, text: messageOf(error) });
  }
}

async function begin(beginning: Beginning): Promise<Omit<SessionAnswer, 'type'>> {
  const { settings, secrets, test } = beginning;
  secrets.forEach(addSecret);
  await loadSelenaut();
  const bench = new Workbench(settings, await loadExtensions(settings.extensions, settings.root), pool);
  const definition = test ? await definitionOf(test, settings.root) : emptyTest();
  const [browser, finished] = await new Promise<[Browser, FinishedTest]>((resolve, reject) => {
    const hold = (...lent: [Browser, FinishedTest]) =>
      new Promise<void>((release) => {
        endAttempt = () => {
          release();
          return attempt;
        };
        resolve(lent);
      });
    const attempt = lendTest(bench, definition, hold, { alsoIfFailed: true, lifecycle }).catch(reject);
  });
  session = new Session(browser, finished, settings, news);
  return test ? session.tellOfTest() : session.open(beginning);
}

async function definitionOf({ file, key }: NonNullable<Beginning['test']>, root: string): Promise<TestDefinition> {
  const found = (await testsIn(file, root))
    .map((each) => definitions.get(each)!)
    .find(({ facts }) => facts.key === key);
  if (!found) throw new SetupError(`${file} no longer has the test that was started.`);
  return found;
}

function emptyTest(): TestDefinition {
  const names = { key: 'agent', batch: 'agent', className: 'selenaut', name: 'agent', title: 'agent', suiteTitle: '' };
  return {
    // Baselines are kept by spec file.
    facts: { ...names, file: 'agent', tags: [] },
    groups: [],
    runnables: () => ({ main: [testBody(ignore)], tearDown: [] }),
  };
}

function takeOutput(): void {
  for (const stream of [process.stdout, process.stderr])
    stream.write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
      news.printed(stripVTControlCharacters(Buffer.from(chunk).toString()));
      (rest.find((each) => typeof each === 'function') as (() => void) | undefined)?.();
      return true;
    };
}

function onUncaught(error: unknown): void {
  if (session) return session.stray(error);
  const problem = lifecycle.blame(error, process.cwd());
  if (problem) news.add(problem);
}

shareOwnMocha();
takeOutput();
process.on('uncaughtException', onUncaught).on('unhandledRejection', onUncaught);
setInterval(sayAlive, 1000).unref();
