// Runs a user's function in the page, as a job that Node asks after in short turns: so it can call back, and one that
// never ends does not block the browser. Sent with every call, and uses no built-in that a page could have broken.

interface EvaluatorJob {
  events: string;
  wake?: () => void;
  answers: ((failed: boolean, value: unknown) => void)[];
}

// eslint-disable-next-line @typescript-eslint/no-unused-expressions
(async function turn(
  id: number,
  begin: ((callback: (index: number) => unknown) => unknown) | undefined,
  replies: [call: number, failed: boolean, value: unknown][],
): Promise<string> {
  // eslint-disable-next-line @typescript-eslint/require-await
  const NativePromise = (async () => undefined)().constructor as PromiseConstructor;
  const jobs = ((window as { __selenautJobs?: Record<number, EvaluatorJob> }).__selenautJobs ??= {});
  if (begin) jobs[id] = { events: '', answers: [] };
  const job = jobs[id];
  if (!job) return '[["gone"]]';

  const text = (value: string): string => {
    let out = '"';
    for (let i = 0; i < value.length; i++) {
      const character = value[i]!;
      const isPlain = character >= ' ' && character < '\ud800' && character !== '"' && character !== '\\';
      out += isPlain ? character : `\\u${(0x10000 + value.charCodeAt(i)).toString(16).slice(1)}`;
    }
    return `${out}"`;
  };
  const special = (kind: string, source: string) => `{"$selenaut":"${kind}","source":${source}}`;
  const list = (items: Iterable<unknown>, depth: number): string => {
    let members = '';
    for (const item of items) members += `${members && ','}${encode(item, depth + 1)}`;
    return `[${members}]`;
  };
  const fields = (object: object, encodeField: (field: unknown) => string): string => {
    // Spreading leaves out what a page has added to Object.prototype.
    const own: Record<string, unknown> = { __proto__: null, ...object };
    let members = '';
    for (const key in own) members += `${members && ','}${text(key)}:${encodeField(own[key])}`;
    return `{${members}}`;
  };
  const encodeError = (error: Error, depth: number): string => {
    // An error often holds the request or element that it is about, which must not hide the error itself.
    const leniently = (field: unknown) => {
      try {
        return encode(field, depth + 25);
      } catch {
        return special('opaque', '"DOM node or cycle"');
      }
    };
    const cause = 'cause' in error && { cause: error.cause };
    const standard = { name: error.name, message: error.message, stack: error.stack, ...cause };
    return special('error', fields({ ...error, ...standard }, leniently));
  };
  const encode = (value: unknown, depth: number): string => {
    if (typeof value === 'string') return text(value);
    if (typeof value === 'boolean' || value === null) return `${value}`;
    if (value === 0 && 1 / value < 0) return '-0';
    if (typeof value === 'number') return value - value === 0 ? `${value}` : special('number', `"${value}"`);
    if (typeof value === 'bigint') return special('bigint', `"${value}"`);
    if (value === undefined) return special('undefined', '0');
    if (typeof value !== 'object') return special('opaque', text(typeof value));
    const object = value as Record<string | symbol, unknown> & unknown[] & Date & Error & Node & RegExp;
    const refuse = (why: string) => {
      // eslint-disable-next-line @typescript-eslint/only-throw-error
      throw `the result ${why}; return plain data`;
    };
    const tag = object[Symbol.toStringTag];
    if (value === window || tag === 'Window' || (tag && object.nodeType)) refuse('holds a DOM node or window');
    if (depth > 100) refuse('refers to itself, or is nested over 100 deep');
    if (typeof object.getTimezoneOffset === 'function') return special('date', `"${object.getTime()}"`);
    if (typeof object.exec === 'function' && typeof object.flags === 'string')
      return special('regexp', list([object.source, object.flags], depth));
    const maker = object.constructor as { name?: string } | undefined;
    if (
      typeof object.message === 'string' &&
      (maker?.name ?? 'Object') !== 'Object' &&
      (object.stack || tag === 'DOMException')
    )
      return encodeError(object, depth);
    if (tag === 'ArrayBuffer') return special('bytes', list(new window.Uint8Array(value as ArrayBuffer), depth));
    if (maker === (0).constructor || maker === true.constructor || maker === ''.constructor)
      return encode(object.valueOf(), depth + 1);
    if (typeof object.toJSON === 'function' && typeof object.length !== 'number')
      return encode(object.toJSON(), depth + 1);
    if (typeof object[Symbol.iterator] === 'function') return list(object, depth);
    const data = fields(object, (field) => encode(field, depth + 1));
    // A promise, a Blob or an event keeps its content out of reach. Only a few of the browser's objects are their fields.
    const isSealed = data === '{}' || data === '{"isTrusted":true}' || data === '{"isTrusted":false}';
    if (typeof tag === 'string' && isSealed && tag !== 'Storage' && tag !== 'DOMStringMap')
      return special('opaque', text(tag));
    return '$selenaut' in object ? special('object', data) : data;
  };
  const emit = (...event: unknown[]) => {
    const encoded = encode(event, 0);
    job.events += `${job.events && ','}${encoded}`;
    job.wake?.();
  };
  const callback =
    (index: number) =>
    (...args: unknown[]) =>
      new NativePromise((resolve, reject) => {
        emit('call', job.answers.length, index, args);
        job.answers[job.answers.length] = (failed, value) =>
          failed ? reject(new Error(value as string)) : resolve(value);
      });

  for (let i = 0; i < replies.length; i++) job.answers[replies[i]![0]]!(replies[i]![1], replies[i]![2]);
  const run = async () => {
    try {
      emit('done', await begin!(callback));
    } catch (error) {
      emit('failed', `${error as string}`);
    }
  };
  if (begin) void run();
  if (!job.events) {
    let signal: AbortSignal | undefined;
    await new NativePromise<void>((resolve) => {
      job.wake = resolve;
      // Not setTimeout, which the page may have faked.
      signal = AbortSignal.timeout(400);
      signal.onabort = () => resolve();
    });
    signal!.onabort = null;
  }
  const { events } = job;
  job.events = '';
  return `[${events}]`;
});
