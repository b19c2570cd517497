// The background process of `selenaut agent`. Its first message says where to begin.
import { once } from 'node:events';
import { finished } from '../agent/answer-text.js';
import { findTest } from '../agent/find-test.js';
import { Host } from '../agent/host.js';
import { listen } from '../agent/listener.js';
import type { Answer, StartOptions, ToHost } from '../agent/messages.js';
import { jobsWithSpecs, loadPlan } from '../config/load.js';
import { Services } from '../runner/services.js';
import { stopAllProcesses } from '../session/process-group.js';
import { ignore, messageOf } from '../support/errors.js';
import { clearTimeout, setTimeout } from '../support/real-time.js';
import { planForFiles } from './plan-for-files.js';
import { startServices } from './workbench.js';

const IDLE_MS = 15 * 60_000;
// For the answers that are on their way.
const LINGER_MS = 100;

const [options] = (await once(process, 'message')) as [StartOptions & { endsWithUs: boolean }];
const services = new Services();
let stopListening: (() => void) | undefined;
let host: Host | undefined;
let stopping: Promise<void> | undefined;
let idle: NodeJS.Timeout | undefined;
let openRequests = 0;
let hasAnswered = false;

function stop(): Promise<void> {
  return (stopping ??= (async () => {
    stopListening?.();
    await host?.stop();
    await Promise.all([stopAllProcesses(), services.stop()]);
    setTimeout(() => process.exit(0), LINGER_MS);
  })());
}

async function unlessIdle(work: Promise<Answer>): Promise<Answer> {
  clearTimeout(idle);
  openRequests++;
  return work.finally(() => {
    if (--openRequests === 0) idle = setTimeout(() => void stop(), options.idleMs ?? IDLE_MS);
  });
}

async function answer(request: ToHost): Promise<Answer> {
  if (request.type === 'stop') return stop().then(() => ({ code: 0, text: 'Stopped.' }));
  return unlessIdle(begun.then(({ code }) => (code === 2 ? { code, text: 'It did not start.' } : host!.ask(request))));
}

async function begin({ url, test: name, state, flags }: StartOptions): Promise<Answer> {
  stopListening = await listen(process.cwd(), answer);
  const plan = loadPlan(flags);
  const ofJobs = () => (flags.job === undefined ? jobsWithSpecs(flags).map(({ specs }) => specs) : []);
  const test = name === undefined ? undefined : await findTest(plan, name, ofJobs());
  const settings = await startServices(test ? planForFiles(flags, [test.file]) : plan, url, services);
  if (stopping) return { code: 2, text: 'It has been stopped.' };
  host = new Host({ settings, url, state, test });
  return host.begin();
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => void stop());
process.on('disconnect', () => (options.endsWithUs || !hasAnswered) && void stop());

const begun = unlessIdle(begin(options).catch((error: unknown) => ({ code: 2, text: finished(messageOf(error)) })));
const first = await begun;
if (first.code === 2) await stop();
hasAnswered = true;
if (process.connected) process.send!(first, ignore);
