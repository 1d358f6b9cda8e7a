// Kernel text is bytes, usually UTF-8. A byte that is not valid UTF-8 is carried as the lone surrogate U+DC00 + byte,
// so that a name read from one file can be used in a system call unchanged. `wellFormed` ends that before any output.
import { decodeUtf8 } from './code-points.js';

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;
const LONE_SURROGATES = /[\ud800-\udfff]+/gu;

export function bytesToText(bytes: Buffer, start = 0, end = bytes.length): string {
  const text = bytes.toString('utf8', start, end);
  return text.includes('\ufffd') ? decodeUtf8(bytes.subarray(start, end), (byte) => ESCAPE_BASE + byte) : text;
}

/** The inverse of `bytesToText`. */
export function textToBytes(text: string): Buffer {
  const parts = text.split(ESCAPED_BYTE);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 === 1 ? Buffer.of(part.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(part))),
  );
}

/** Valid Unicode: each run of undecodable bytes becomes one U+FFFD, as in node_exporter's labels. */
export function wellFormed(text: string): string {
  return text.isWellFormed() ? text : text.replace(LONE_SURROGATES, '\ufffd');
}
