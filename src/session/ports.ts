import { randomInt } from 'node:crypto';
import { connect, createServer } from 'node:net';

// Below those that systems hand out by themselves, so that none is taken while a slow server starts.
const [FIRST, LAST] = [12_000, 32_000];

export async function freePort(): Promise<number> {
  for (let tries = 1; ; tries++) {
    const port = randomInt(FIRST, LAST);
    const error = await new Promise<Error | undefined>((resolve) => {
      const server = createServer().on('error', resolve);
      server.listen(port, '127.0.0.1', () => server.close(() => resolve(undefined)));
    });
    if (!error) return port;
    if (tries === 100) throw error;
  }
}

export function isListening(port: number, host = '127.0.0.1'): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect({ port, host, timeout: 1000 });
    const finish = (answer: boolean) => () => {
      socket.destroy();
      resolve(answer);
    };
    socket.on('connect', finish(true)).on('error', finish(false)).on('timeout', finish(false));
  });
}
