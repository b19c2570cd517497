// The background process behind the launches of one runner. It has the run's ledger and its servers, so that parallel
// workers share them, and so that a launch that is killed still gets its reports. It ends with the last launch.
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { addSecret, redact } from '../log/secrets.js';
import { tryLock } from '../report/lock.js';
import { messageOf } from '../support/errors.js';
import { setTimeout } from '../support/real-time.js';
import { poll } from '../support/time.js';
import { HostedRun } from './hosted-run.js';
import { Member } from './member.js';
import { exchangeLines, type FromHost, hostAddress, type HostStart, type ToHost } from './messages.js';

// The host before may be writing its reports, and running tearDownRun.
const TURN_MS = 10 * 60_000;
// The launch that started it may have been killed since.
const UNUSED_MS = 10_000;

const [start] = (await once(process, 'message')) as [HostStart];
const address = hostAddress(start);
const isOurTurn = await poll(TURN_MS, async () => {
  if ('unlock' in tryLock(address.lockFile)) return true;
  return !process.connected || (await address.isServed()) ? false : undefined;
});
if (!isOurTurn) process.exit(0);

const stopListening = await address.listen(serve);
const run = new HostedRun(start.runner, () => {
  stopListening();
  // A hook that never ends must not keep the web server running.
  setTimeout(exit, TURN_MS);
});
// What hooks and the summary print goes to a launch, since a terminal of our own would keep its runner waiting.
for (const stream of [process.stdout, process.stderr])
  stream.write = (chunk: string | Uint8Array) => {
    run.print(redact(Buffer.from(chunk).toString()));
    return true;
  };
setTimeout(() => run.isUnused && exit(), UNUSED_MS);
if (process.connected) process.disconnect();

function exit(): never {
  stopListening();
  process.exit(0);
}

function serve(socket: Socket, key: string): void {
  let member: Member | undefined;
  const send = exchangeLines<ToHost, FromHost>(socket, (message) => {
    if (message.type === 'hello' && message.key === key)
      member = new Member(run, (text) => send({ type: 'print', text }));
    else if (!member) socket.destroy();
    else if (message.type === 'secrets') message.secrets.forEach(addSecret);
    else if (message.type === 'event') member.hear(message.event);
    else if (message.type === 'session') member.noteSession(message.id, message.grid);
    else if (message.type === 'call') void answer(member, message);
  });
  const answer = async (caller: Member, { id, name, args }: Extract<ToHost, { type: 'call' }>) => {
    // It will find the next host.
    if (name === 'join' && run.isEnding) return void socket.destroy();
    try {
      send({ type: 'answer', id, value: await (caller[name] as (...args: unknown[]) => unknown)(...args) });
    } catch (error) {
      send({ type: 'answer', id, error: redact(messageOf(error)) });
    }
    // The launch waits for the socket to close, which it does when this process has gone.
    if (caller.hasEndedRun) socket.write('', exit);
  };
  socket.once('close', () => void member?.vanish().finally(() => member!.hasEndedRun && exit()));
}
