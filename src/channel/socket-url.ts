import type { Session } from '../session/session.js';
import { Socket } from './socket.js';

/** A Grid in a container or behind a gateway announces an address that only it can reach, so its own URL comes first. */
export async function connectAnnounced(announced: string, { grid }: Session): Promise<Socket> {
  if (!grid) return Socket.connect(announced);
  const path = /\/session\/[^/]+\/se\/(cdp|bidi)$/.exec(announced)?.[0];
  const viaGrid = path && grid.url.replace(/^http/, 'ws').replace(/\/wd\/hub$/, '') + path;
  if (!viaGrid || viaGrid === announced) return Socket.connect(announced, grid);
  return Socket.connect(viaGrid, grid).catch(() => Socket.connect(announced, grid));
}
