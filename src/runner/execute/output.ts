import { isUtf8 } from 'node:buffer';
import { types } from 'node:util';
import { redact } from '../../log/secrets.js';

/** Hides secrets in what this process prints while `applies` holds. */
export function redactOutput(applies = () => true): void {
  for (const stream of [process.stdout, process.stderr]) {
    const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
    stream.write = (chunk: unknown, ...rest: unknown[]) => write(applies() ? redactChunk(chunk) : chunk, ...rest);
  }
}

function redactChunk(chunk: unknown): unknown {
  if (typeof chunk === 'string') return redact(chunk);
  return types.isUint8Array(chunk) && isUtf8(chunk) ? Buffer.from(redact(Buffer.from(chunk).toString())) : chunk;
}
