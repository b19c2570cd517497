// Joins recordings of one browser into one file. Each is a fragmented MP4 of one track, whose times start at 0.

export interface Clip {
  data: Buffer;
  /** Both are from the start of the first. */
  startMs: number;
  endMs: number;
}

interface Box {
  type: string;
  /** With its header. */
  bytes: Buffer;
}

const HEADER_BYTES = 8;
// The flags of a `trun` box. Each adds a field of four bytes, once or for each frame.
const HAS_DURATIONS = 0x100;
const RUN_FIELDS = [0x1, 0x4];
const FRAME_FIELDS = [HAS_DURATIONS, 0x200, 0x400, 0x800];

/** Nothing if none of them has a frame. */
export function joinClips(clips: Clip[]): Buffer | undefined {
  const filled = clips
    .map((clip) => ({ ...clip, boxes: boxesIn(Buffer.from(clip.data)) }))
    .filter(({ boxes }) => boxes.some(({ type }) => type === 'moof'));
  if (!filled[0]) return undefined;
  const head = filled[0].boxes.filter(({ type }) => type === 'ftyp' || type === 'moov');
  const [movie, media] = [find(head, 'moov', 'mvhd'), find(head, 'moov', 'trak', 'mdia', 'mdhd')];
  const track = find(head, 'moov', 'trak', 'tkhd');
  const unitsOf = (ms: number, header = media) =>
    Math.round((ms * header.readUInt32BE(isWide(header) ? 28 : 20)) / 1000);
  const lengthMs = filled.at(-1)!.endMs;
  for (const header of [movie, media]) writeTime(header, isWide(header) ? 32 : 24, unitsOf(lengthMs, header));
  writeTime(track, isWide(track) ? 36 : 28, unitsOf(lengthMs, movie));
  let sequence = 0;
  const fragments = filled.flatMap(({ boxes, startMs, endMs }) => {
    const headers = boxes.filter(({ type }) => type === 'moof');
    for (const header of headers) {
      find([header], 'moof', 'mfhd').writeUInt32BE(++sequence, 12);
      const decodeTime = find([header], 'moof', 'traf', 'tfdt');
      const start = readTime(decodeTime, 12) + unitsOf(startMs);
      writeTime(decodeTime, 12, start);
      if (header === headers.at(-1)) fitLastFrame(find([header], 'moof', 'traf', 'trun'), unitsOf(endMs) - start);
    }
    return boxes.filter(({ type }) => type === 'moof' || type === 'mdat');
  });
  return Buffer.concat([...head, ...fragments].map(({ bytes }) => bytes));
}

/** A still page gives no frames, so the last one has to stay until the run of frames has lasted `units`. */
function fitLastFrame(run: Buffer, units: number): void {
  const [flags, count] = [run.readUInt32BE(8), run.readUInt32BE(12)];
  if (!(flags & HAS_DURATIONS) || count === 0) return;
  const bytesOf = (fields: number[]) => 4 * fields.filter((field) => flags & field).length;
  const offsets = Array.from({ length: count }, (_, at) => 16 + bytesOf(RUN_FIELDS) + at * bytesOf(FRAME_FIELDS));
  const last = offsets.pop()!;
  run.writeUInt32BE(Math.max(1, units - offsets.reduce((sum, at) => sum + run.readUInt32BE(at), 0)), last);
}

/** Version 1 of a box has times of 64 bits. */
function isWide(box: Buffer): boolean {
  return box[HEADER_BYTES] === 1;
}

function readTime(box: Buffer, at: number): number {
  return isWide(box) ? Number(box.readBigUInt64BE(at)) : box.readUInt32BE(at);
}

function writeTime(box: Buffer, at: number, units: number): void {
  if (isWide(box)) box.writeBigUInt64BE(BigInt(units), at);
  else box.writeUInt32BE(units, at);
}

function boxesIn(bytes: Buffer): Box[] {
  const boxes: Box[] = [];
  for (let at = 0, size; at + HEADER_BYTES <= bytes.length; at += size) {
    size = bytes.readUInt32BE(at);
    if (size < HEADER_BYTES || at + size > bytes.length) break;
    boxes.push({ type: bytes.toString('latin1', at + 4, at + HEADER_BYTES), bytes: bytes.subarray(at, at + size) });
  }
  return boxes;
}

function find(boxes: Box[], type: string, ...inner: string[]): Buffer {
  const bytes = boxes.find((box) => box.type === type)?.bytes;
  if (!bytes) throw new Error(`the recording has no ${type} box`);
  return inner[0] ? find(boxesIn(bytes.subarray(HEADER_BYTES)), inner[0], ...inner.slice(1)) : bytes;
}
