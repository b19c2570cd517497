// A worker process. It imports little before its browser is starting.
import { shareOwnMocha } from '../../extensions/loader/shared-packages.js';
import { addSecret } from '../../log/secrets.js';
import { GridFullError } from '../../session/grid-queue.js';
import { ignore, messageOf, SetupError } from '../../support/errors.js';
import { uiLink } from '../attempt/ui-link.js';
import type { FromWorker, ToWorker } from '../schedule/messages.js';
import { BrowserPool } from './browser-pool.js';
import { redactOutput } from './output.js';
import { ParentLink } from './parent-link.js';
import type { SpecRunner } from './spec-runner.js';

const { send } = new ParentLink<ToWorker, FromWorker>(receive, () =>
  Promise.allSettled([pool.close(), runner?.then((each) => each.close())]),
);
const pool = new BrowserPool({
  browser: (info) => send({ type: 'browser', info }),
  notice: (text) => send({ type: 'notice', text }),
  session: (id, grid) => send({ type: 'session', id, grid }),
});
let runner: Promise<SpecRunner>;
let queue = Promise.resolve();

async function handle(message: ToWorker): Promise<void> {
  switch (message.type) {
    case 'start': {
      message.secrets.forEach(addSecret);
      const { warmUp } = message;
      const browser = warmUp?.browsers[warmUp.browser];
      // An extension may bring a session factory, so with extensions the browser has to wait for them.
      if (browser && warmUp.extensions.length === 0) pool.warmUp(browser);
      runner = import('./spec-runner.js').then(({ SpecRunner }) => new SpecRunner(message, pool, send));
      if (browser && warmUp.extensions.length > 0) {
        const { loadExtensions } = await import('../../extensions/load.js');
        const extensions = await loadExtensions(warmUp.extensions, warmUp.root).catch(ignore);
        if (extensions) pool.warmUp(browser, extensions.sessionFactory);
      }
      return;
    }
    case 'list':
      return send({ type: 'listed', ...(await (await runner).list(message)) });
    case 'forget':
      return (await runner).forget();
    case 'finish':
      await (await runner).finish();
      return send({ type: 'done' });
    case 'run':
      await (await runner).run(message);
      return send({ type: 'done' });
  }
}

function receive(message: ToWorker): void {
  // The work at the head of the queue is waiting for it.
  if (message.type === 'answer') return void runner.then((each) => each.answer(message.mayBegin));
  if (message.type === 'line') return uiLink.onLine(message.line);
  queue = queue
    .then(() => handle(message))
    .catch((error: unknown) =>
      send({
        type: 'error',
        message: error instanceof SetupError ? error.message : ((error as Error)?.stack ?? messageOf(error)),
        isGridFull: error instanceof GridFullError,
      }),
    );
}

uiLink.send = (event) => send({ type: 'ui', event });
shareOwnMocha();
redactOutput();
for (const stream of [process.stdout, process.stderr]) stream.on('error', ignore);
