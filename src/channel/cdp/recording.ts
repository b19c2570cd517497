import type { Recording } from '../channel.js';
import type { Send } from './protocol.js';

const READ_BYTES = 2 ** 20;

/** The browser encodes it, as AV1 in an MP4, and keeps it until it is read. */
export async function record(
  send: Send,
  frameRate: number,
  size: { width: number; height: number },
): Promise<Recording> {
  await send('Page.startScreenRecording', { frameRate, maxWidth: size.width, maxHeight: size.height });
  return {
    async stop({ isWanted }) {
      const { stream: handle } = await send('Page.stopScreenRecording');
      const parts: Buffer[] = [];
      for (let isOver = !isWanted; !isOver;) {
        const { data, base64Encoded, eof } = await send('IO.read', { handle, size: READ_BYTES });
        parts.push(Buffer.from(data, base64Encoded ? 'base64' : 'latin1'));
        isOver = eof;
      }
      await send('IO.close', { handle });
      return Buffer.concat(parts);
    },
  };
}
