import { sendCommand } from '../session/selenium.js';
import type { Session } from '../session/session.js';
import { InfrastructureError } from '../support/errors.js';
import { Socket } from './socket.js';

export async function connectAnnounced(announced: string, session: Session): Promise<Socket> {
  const socket = await connect(announced, session);
  const { grid, driver } = session;
  // A hub keeps our end open when the node or the session has gone, so only HTTP can tell that from a busy page.
  if (grid && driver) {
    socket.whenSilent(() =>
      sendCommand(driver, 'GET', '/timeouts').catch((error: unknown) => {
        if (error instanceof InfrastructureError) socket.fail(error.message.replace(/^The browser was lost: /, ''));
      }),
    );
  }
  return socket;
}

/** A Grid in a container or behind a gateway announces an address that only it can reach, so its own URL comes first. */
async function connect(announced: string, { grid }: Session): Promise<Socket> {
  if (!grid) return Socket.connect(announced);
  const path = /\/session\/[^/]+\/se\/(cdp|bidi)$/.exec(announced)?.[0];
  const viaGrid = path && grid.url.replace(/^http/, 'ws').replace(/\/wd\/hub$/, '') + path;
  if (!viaGrid || viaGrid === announced) return Socket.connect(announced, grid);
  return Socket.connect(viaGrid, grid).catch(() => Socket.connect(announced, grid));
}
