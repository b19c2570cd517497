// Offline mode in Chromium leaves open WebSockets alone, so they are found and closed as a lost network would.
import type { Protocol } from 'devtools-protocol';

type DevToolsCall = (method: string, params: object) => Promise<unknown>;

const GROUP = 'selenaut-sockets';
// Runs with the sockets as `this`. An application reconnects only if its socket says that it broke.
const CUT = `function () {
  const open = this.filter((socket) => { try { return socket.readyState < 2; } catch { return false; } });
  if (open.length === 0) return;
  for (const [name, value] of [['code', 1006], ['wasClean', false]]) {
    const { get } = Object.getOwnPropertyDescriptor(CloseEvent.prototype, name);
    Object.defineProperty(CloseEvent.prototype, name, { get() { return open.includes(this.target) ? value : get.call(this); } });
  }
  for (const socket of open) socket.close();
}`;

/** `realm` names a document's own world as `Runtime.evaluate` takes it. A worker needs none. */
export async function cutSockets(send: DevToolsCall, realm: object = {}): Promise<void> {
  const { result } = (await send('Runtime.evaluate', {
    expression: 'WebSocket.prototype',
    objectGroup: GROUP,
    ...realm,
  })) as Protocol.Runtime.EvaluateResponse;
  const { objects } = (await send('Runtime.queryObjects', {
    prototypeObjectId: result.objectId,
    objectGroup: GROUP,
  })) as Protocol.Runtime.QueryObjectsResponse;
  await send('Runtime.callFunctionOn', { objectId: objects.objectId, functionDeclaration: CUT });
  await send('Runtime.releaseObjectGroup', { objectGroup: GROUP });
}
