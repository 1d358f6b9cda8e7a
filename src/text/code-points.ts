// Decoding by hand, for what Node cannot decode. No string is made per character: a binary file of some megabytes would
// take seconds, and hundreds of megabytes.

/** Few enough to be the arguments of one call. */
const POINTS_PER_CALL = 8192;

/** By the length of a UTF-8 sequence: anything smaller has a shorter one, which is the only valid spelling. */
const SMALLEST_POINT = [0, 0, 0x80, 0x800, 0x10000];
const LARGEST_POINT = 0x10ffff;
const REPLACEMENT_CHARACTER = 0xfffd;

/** `pointOfStray` gives the code point for each byte that is no part of a valid sequence. */
export function decodeUtf8(bytes: Buffer, pointOfStray: (byte: number) => number): string {
  let at = 0;
  return textOf(() => {
    const lead = bytes[at];
    if (lead === undefined) return undefined;
    const length = lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    const point = lead < 0x80 ? lead : length === 1 || lead > 0xf4 ? undefined : sequenceAt(bytes, at, length);
    at += point === undefined ? 1 : length;
    return point ?? pointOfStray(lead);
  });
}

function sequenceAt(bytes: Buffer, start: number, length: number): number | undefined {
  let point = (bytes[start] ?? 0) & (0x7f >> length);
  for (let at = start + 1; at < start + length; at++) {
    const byte = bytes[at] ?? 0;
    if (byte >> 6 !== 0b10) return undefined;
    point = (point << 6) | (byte & 0x3f);
  }
  const isSurrogate = point >= 0xd800 && point <= 0xdfff;
  return point < (SMALLEST_POINT[length] ?? 0) || point > LARGEST_POINT || isSurrogate ? undefined : point;
}

export function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let end = 0;
  return textOf(() => {
    if ((end += 4) > bytes.length) return undefined;
    const point = view.getUint32(end - 4, littleEndian);
    return point <= LARGEST_POINT ? point : REPLACEMENT_CHARACTER;
  }).toWellFormed();
}

function textOf(nextPoint: () => number | undefined): string {
  const points: number[] = [];
  let text = '';
  for (let point = nextPoint(); point !== undefined; point = nextPoint()) {
    if (points.push(point) === POINTS_PER_CALL) text += String.fromCodePoint(...points.splice(0));
  }
  return text + String.fromCodePoint(...points);
}
