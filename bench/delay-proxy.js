import { once } from 'node:events';
import net from 'node:net';

/** A loopback proxy to `url` that adds `roundTripMs`, half in each direction, to HTTP and sockets alike. */
export async function startDelayProxy(url, roundTripMs) {
  const relay = (from, to) => {
    const later = (action) => setTimeout(action, roundTripMs / 2);
    from.on('data', (chunk) => later(() => to.write(chunk)));
    from.on('close', () => later(() => to.end())).on('error', () => to.destroy());
  };
  const server = net.createServer({ noDelay: true }, (client) => {
    const target = net.connect({ port: Number(new URL(url).port), host: '127.0.0.1', noDelay: true });
    relay(client, target);
    relay(target, client);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}
