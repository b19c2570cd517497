import type { Command } from '../commands.js';
import { Store, type Update } from '../state.js';

export const store = new Store();
export const { state } = store;

/** `onLink` hears whether the server is there. The browser connects again by itself. */
export function connect(onLink: (isConnected: boolean) => void): void {
  const source = new EventSource('events');
  source.onopen = () => onLink(true);
  source.onerror = () => onLink(false);
  source.onmessage = ({ data }: MessageEvent<string>) => store.update(JSON.parse(data) as Update);
}

let sending: Promise<unknown> = Promise.resolve();

/** In order. One that cannot be sent is dropped, and the page says that the server is gone. */
export function send(command: Command): void {
  sending = sending
    .then(() => fetch('command', { method: 'POST', body: JSON.stringify(command) }))
    .catch(() => undefined);
}

/** What this tab has chosen. It is kept in the address, so that it outlasts a reload. */
export const choices = {
  get: (name: string): string => new URLSearchParams(location.hash.slice(1)).get(name) ?? '',
  set(name: string, value: string): void {
    const all = new URLSearchParams(location.hash.slice(1));
    if (value) all.set(name, value);
    else all.delete(name);
    history.replaceState(null, '', `#${all}`);
  },
};
