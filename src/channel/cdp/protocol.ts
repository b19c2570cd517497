import type { ProtocolMapping } from 'devtools-protocol/types/protocol-mapping.js';
import type { Socket } from '../socket.js';

type Commands = ProtocolMapping.Commands;

export type Send = <M extends keyof Commands>(
  method: M,
  ...params: Commands[M]['paramsType']
) => Promise<Commands[M]['returnType']>;

/** A union that `switch (event.method)` narrows. */
export type CdpEvent = {
  [M in keyof ProtocolMapping.Events]: { method: M; params: ProtocolMapping.Events[M][0] };
}[keyof ProtocolMapping.Events];

export function sender(socket: Socket, sessionId?: string): Send {
  return (method, ...params) => socket.send(method, params[0], sessionId) as Promise<never>;
}
