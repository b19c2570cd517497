// Node's fetch can skip the check of certificates only for the whole process.
import type { IncomingMessage } from 'node:http';
import https from 'node:https';
import { pipeline, Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { ignore } from '../support/errors.js';

const DECODERS = new Map<string | undefined, () => Transform>([
  ['gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
]);

/** As `fetch` with `redirect: 'manual'`, but it takes any certificate. */
export async function insecureFetch(url: URL, init: RequestInit): Promise<Response> {
  if (url.protocol !== 'https:') return fetch(url, init);
  // It writes out the body, and gives it its type.
  const request = new Request(url, init);
  const body = request.body ? Buffer.from(await request.arrayBuffer()) : undefined;
  const options: https.RequestOptions = {
    method: request.method,
    headers: {
      accept: '*/*',
      'user-agent': 'node',
      ...Object.fromEntries(request.headers),
      ...(body && { 'content-length': body.length }),
    },
    signal: init.signal ?? undefined,
    rejectUnauthorized: false,
  };
  const answer = await new Promise<IncomingMessage>((resolve, reject) => {
    https.request(url, options, resolve).on('error', reject).end(body);
  });
  return responseFrom(answer, request.method);
}

function responseFrom(answer: IncomingMessage, method: string): Response {
  const status = answer.statusCode!;
  const headers = Object.entries(answer.headersDistinct).flatMap(([name, values = []]) =>
    values.map((value): [string, string] => [name, value]),
  );
  if (method === 'HEAD' || [204, 205, 304].includes(status)) {
    answer.resume();
    return new Response(null, { status, headers });
  }
  const decoder = DECODERS.get(answer.headers['content-encoding'])?.();
  const content = decoder ? pipeline(answer, decoder, ignore) : answer;
  return new Response(Readable.toWeb(content) as ReadableStream, { status, headers });
}
