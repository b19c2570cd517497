import { types } from 'node:util';
import { outsidePhases } from '../browser/steps/phase.js';
import { ignore, isError } from '../support/errors.js';
import { checkKeys, unknownName } from '../support/nearest.js';
import { pause, realNow } from '../support/real-time.js';
import { Caller } from './caller.js';
import { ResourceError } from './errors.js';
import { expand } from './request.js';
import { ResourceStore } from './store.js';
import type {
  ActionDescription,
  CallOptions,
  Polling,
  ResourceAction,
  ResourceCall,
  ResourceDescription,
  ResourceEvent,
  ResourceOptions,
  ResourceParams,
  ResourceRequest,
  ResourceResponse,
} from './types.js';

// A long poll that fails, or is answered at once, waits twice as long each time.
const BACK_OFF = { firstMs: 50, mostMs: 10_000, quickMs: 100 };

type Listener = (event: ResourceEvent) => void;
type EventName<Action extends string> = 'success' | 'error' | `${Action}Success` | `${Action}Error`;

let lastId = 0;

export class ResourceBase<Action extends string = string> {
  /** For `check`: the parameter must be given. */
  static readonly REQUIRED = true;
  /** @internal */
  readonly caller: Caller;
  readonly #actions = new Map<string, ActionDescription>();
  readonly #latest = new Map<string, [params: ResourceParams, body: unknown]>();
  readonly #listeners = new Map<string, Set<Listener>>();
  /** Calls and polls under way. */
  readonly #running = new Set<{ id?: number; action: string; stop: AbortController }>();

  constructor(description: ResourceDescription = {}, options: ResourceOptions = {}) {
    this.caller = new Caller(options);
    for (const [action, each] of Object.entries(description)) this.#add(action, each);
  }

  /** Adds an action. */
  map<Name extends string>(
    action: Name,
    method: string,
    url: string,
    check?: ActionDescription['check'],
  ): this & ResourceBase<Action | Name> & Record<Name, ResourceAction> {
    this.#add(action, { method, url, check });
    return this as never;
  }

  invoke<Body = unknown>(
    action: Action | (string & {}),
    params?: ResourceParams | null,
    body?: unknown,
    options: CallOptions = {},
  ): ResourceCall<Body> {
    const running = { id: ++lastId, action, stop: new AbortController() };
    const call = {
      action,
      description: this.#description(action),
      params: params ?? {},
      body,
      options,
      signal: running.stop.signal,
    };
    this.#latest.set(action, [call.params, body]);
    this.#running.add(running);
    const outcome = this.caller.call(call, (result) => {
      this.#running.delete(running);
      // Whoever aborts a call, or listens for its error, need not also catch it. In a test it must be awaited anyway.
      const isHeard =
        (result as Error).name === 'AbortError' ||
        ['error', `${action}Error`].some((name) => this.#listeners.get(name)?.size);
      if (isHeard && !this.caller.binding) outcome.catch(ignore);
      this.#emit({ id: running.id, action, params: call.params }, result);
    });
    return Object.assign(outcome as Promise<ResourceResponse<Body>>, { id: running.id });
  }

  /** `configure` may change each request before it is sent. */
  configureRequest(configure: (request: ResourceRequest, action: string, params: ResourceParams) => unknown): this {
    this.caller.configure = configure;
    return this;
  }

  /** Gives the function that removes the listener. */
  on(event: EventName<Action>, listener: (event: ResourceEvent) => void): () => void {
    const known = [
      'success',
      'error',
      ...[...this.#actions.keys()].flatMap((action) => [`${action}Success`, `${action}Error`]),
    ];
    if (!known.includes(event)) throw new TypeError(unknownName('event', event, known));
    this.#listeners.set(event, (this.#listeners.get(event) ?? new Set<Listener>()).add(listener));
    return () => void this.#listeners.get(event)!.delete(listener);
  }

  /** Calls the action again, with the arguments of its last call. */
  refresh<Body = unknown>(action: Action): ResourceCall<Body> {
    const [params, body] = this.#latest.get(action) ?? [];
    return this.invoke(action, params, body);
  }

  /** Calls the action now, and `intervalMs` after each answer. Without `params`, with those of its last call. */
  poll(action: Action, intervalMs: number, params?: ResourceParams): Polling {
    if (!(intervalMs > 0)) throw new TypeError(`poll() takes an interval in milliseconds, not ${intervalMs}.`);
    return this.#repeat(action, params, () => intervalMs);
  }

  /** Calls the action again as soon as it is answered, and backs off while it fails or is answered at once. */
  longPoll(action: Action, params?: ResourceParams): Polling {
    let waitMs = 0;
    return this.#repeat(action, params, (hasFailed, tookMs) => {
      const isHealthy = !hasFailed && tookMs >= BACK_OFF.quickMs;
      return (waitMs = isHealthy ? 0 : Math.min(BACK_OFF.mostMs, waitMs * 2 || BACK_OFF.firstMs));
    });
  }

  /** Ends the call with this id, or the calls and polls of this action, or all of them. */
  abort(which?: number | Action): void {
    if (typeof which === 'string') this.#description(which);
    for (const { id, action, stop } of this.#running)
      if (which === undefined || which === id || which === action) stop.abort();
  }

  /** Keeps the body of the action's latest response, from now on. */
  store<Model = unknown>(action: Action): ResourceStore<Model> {
    const store = new ResourceStore<Model>();
    this.on(`${action}Success`, ({ id, response }) => store.take(id, response!.body as Model));
    return store;
  }

  #add(action: string, description: ActionDescription): void {
    if (action in this || action === 'then')
      throw new TypeError(`An action cannot be called "${action}": that name is taken.`);
    checkKeys(description, ['method', 'url', 'check', 'type'], 'key');
    if (typeof description.method !== 'string' || typeof description.url !== 'string')
      throw new TypeError(`The action "${action}" needs a method and a url.`);
    for (const [name, rule] of Object.entries(description.check ?? {}))
      if (rule !== true && !types.isRegExp(rule))
        throw new TypeError(`The check of "${name}" must be Resource.REQUIRED or a regular expression.`);
    this.#actions.set(action, description);
    const call: ResourceAction = (...args) => this.invoke(action, ...args);
    Object.defineProperty(this, action, { value: call, enumerable: true });
  }

  #description(action: string): ActionDescription {
    const description = this.#actions.get(action);
    if (!description) throw new TypeError(unknownName('action', action, this.#actions.keys()));
    return description;
  }

  #emit(call: ResourceEvent, outcome: ResourceResponse | Error): void {
    if (isError(outcome) && outcome.name === 'AbortError') return;
    const response =
      outcome instanceof ResourceError
        ? { status: outcome.status, headers: outcome.headers, body: outcome.body }
        : undefined;
    const event = isError(outcome) ? { ...call, response, error: outcome } : { ...call, response: outcome };
    for (const name of event.error ? [`${call.action}Error`, 'error'] : [`${call.action}Success`, 'success'])
      for (const listener of [...(this.#listeners.get(name) ?? [])]) listener(event);
  }

  #repeat(
    action: Action,
    params: ResourceParams | undefined,
    nextWait: (hasFailed: boolean, tookMs: number) => number,
  ): Polling {
    const [description, [lastParams = {}, body] = []] = [this.#description(action), this.#latest.get(action)];
    const given = params ?? lastParams;
    // A mistake in the arguments would otherwise fail unseen, for ever.
    expand(action, description, given);
    const running = { action, stop: new AbortController() };
    const { signal } = running.stop;
    const loop = async () => {
      for (this.#running.add(running); !signal.aborted;) {
        const [id, began] = [++lastId, realNow()];
        let outcome: unknown;
        const settle = (result: ResourceResponse | Error) =>
          signal.aborted || this.#emit({ id, action, params: given }, (outcome = result));
        // A failed call has its event. What a listener throws has nobody else to hear it.
        await this.caller
          .call({ action, description, params: given, body, options: {}, signal }, settle)
          .catch((error: unknown) => {
            if (error !== outcome && !signal.aborted) throw error;
          });
        await pause(nextWait(isError(outcome), realNow() - began), undefined, { signal }).catch(ignore);
      }
    };
    void outsidePhases(loop).finally(() => this.#running.delete(running));
    return { stop: () => running.stop.abort() };
  }
}

/** A REST client with a method for each action of its description. */
export type Resource<Description extends ResourceDescription = ResourceDescription> = ResourceBase<
  keyof Description & string
> &
  Record<keyof Description, ResourceAction>;

export const Resource = ResourceBase as unknown as {
  new <Description extends ResourceDescription = Record<never, never>>(
    description?: Description,
    options?: ResourceOptions,
  ): Resource<Description>;
  readonly REQUIRED: true;
};
