import { randomUUID } from 'node:crypto';
import { Store } from './store.js';

const ATTRIBUTES = 'Path=/; HttpOnly; SameSite=Lax';

/** Each sign-in has a store of its own, so parallel tests never meet. The least recently used goes first. */
export class Sessions {
  #sessions = new Map();
  #limit;

  constructor(limit) {
    this.#limit = limit;
  }

  of(request) {
    const token = /(?:^|;\s*)session=([^;]*)/.exec(request.headers.cookie ?? '')?.[1];
    const session = this.#sessions.get(token);
    if (session) {
      this.#sessions.delete(token);
      this.#sessions.set(token, session);
    }
    return session;
  }

  start(profile, response) {
    const session = { token: randomUUID(), profile, store: new Store() };
    this.#sessions.set(session.token, session);
    if (this.#sessions.size > this.#limit) this.#sessions.delete(this.#sessions.keys().next().value);
    response.setHeader('Set-Cookie', `session=${session.token}; ${ATTRIBUTES}`);
    return session;
  }

  end(session, response) {
    this.#sessions.delete(session.token);
    response.setHeader('Set-Cookie', `session=; Max-Age=0; ${ATTRIBUTES}`);
  }
}
