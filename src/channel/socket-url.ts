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
  const viaGrid = throughGrid(new URL(announced), grid.url);
  if (!viaGrid || viaGrid === announced) return Socket.connect(announced, grid);
  return Socket.connect(viaGrid, grid).catch(() => Socket.connect(announced, grid));
}

function throughGrid({ host, pathname, search }: URL, gridUrl: string): string | undefined {
  const base = gridUrl.replace(/^http/, 'ws').replace(/\/wd\/hub$/, '');
  // Selenium Grid's paths, and Selenoid's.
  const known = /(\/session\/[^/]+\/se\/(cdp|bidi)|\/devtools\/[^/]+\/?)$/.exec(pathname)?.[0];
  if (known) return base + known + search;
  // A Grid behind TLS may not know that it is.
  return host === new URL(base).host ? new URL(base).origin + pathname + search : undefined;
}
