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
  const encode = (value: unknown, depth: number): string => {
    const special = (kind: string, source = '') => `{"$selenaut":"${kind}","source":${text(source)}}`;
    if (typeof value === 'string') return text(value);
    if (typeof value === 'boolean' || value === null) return `${value}`;
    if (typeof value === 'number') return value - value === 0 ? `${value}` : special('number', `${value}`);
    if (typeof value === 'bigint') return special('bigint', `${value}`);
    if (typeof value !== 'object') return special('undefined');
    const object = value as Record<string, unknown> & unknown[] & Date & Error & Node;
    const refuse = (why: string) => {
      // eslint-disable-next-line @typescript-eslint/only-throw-error
      throw `the result ${why}; return plain data`;
    };
    if (value === window || (object.nodeType && object.nodeName)) refuse('holds a DOM node or window');
    if (depth > 100) refuse('refers to itself, or is nested over 100 deep');
    if (typeof object.getTimezoneOffset === 'function') return special('date', `${object.getTime()}`);
    if (object.stack && object.message !== undefined) return special('error', `${object.message}`);
    if (typeof object.toJSON === 'function' && typeof object.length !== 'number')
      return encode(object.toJSON(), depth + 1);
    let members = '';
    if (typeof object[Symbol.iterator] === 'function') {
      for (const item of object) members += `${members && ','}${encode(item, depth + 1)}`;
      return `[${members}]`;
    }
    // Spreading leaves out what a page has added to Object.prototype.
    for (const key in { __proto__: null, ...value })
      members += `${members && ','}${text(key)}:${encode(object[key], depth + 1)}`;
    return `{${members}}`;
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
