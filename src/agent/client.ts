// Starts the project's host, and puts questions to it. It imports little, since each command is a new process.
import { spawn } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { ignore } from '../support/errors.js';
import { packagePath } from '../support/package.js';
import { Address } from '../support/socket-address.js';
import type { Answer, StartOptions, ToHost } from './messages.js';

export const LONGEST_REQUEST = 1_000_000;

const NOT_STARTED: Answer = { code: 2, text: 'Nothing is started. Begin with start, and a URL or a test.' };

export async function ask(request: ToHost): Promise<Answer> {
  if (JSON.stringify(request).length > LONGEST_REQUEST)
    return { code: 2, text: `A command may have at most ${LONGEST_REQUEST.toLocaleString('en')} characters.` };
  const connection = await new Address(process.cwd()).connect();
  if (!connection) return NOT_STARTED;
  const { socket, key } = connection;
  socket.write(`${JSON.stringify({ key, request })}\n`);
  const reply = await text(socket).catch(ignore);
  return reply ? (JSON.parse(reply) as Answer) : NOT_STARTED;
}

/** Replaces the host that is running. The new one outlives this process, unless it `endsWithUs`. */
export async function start(options: StartOptions, { endsWithUs = false, env = process.env } = {}): Promise<Answer> {
  const given = [options.url !== undefined && 'a URL', options.state !== undefined && 'a state'].find(Boolean);
  if (options.test !== undefined && given)
    return { code: 2, text: `Give a test or ${given}, not both: a test has a beginning of its own.` };
  await ask({ type: 'stop' });
  const host = spawn(process.execPath, [packagePath('dist', 'cli', 'agent-host.js')], {
    env,
    detached: true,
    windowsHide: true,
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  host.send({ ...options, endsWithUs }, ignore);
  const answer = await new Promise<Answer>((resolve) => {
    host.once('message', resolve);
    host.once('error', ({ message }) => resolve({ code: 2, text: `The background process did not start: ${message}` }));
    host.once('disconnect', () => resolve({ code: 2, text: 'The background process ended while it was starting.' }));
  });
  if (!endsWithUs && host.connected) host.disconnect();
  host.unref();
  return answer;
}
