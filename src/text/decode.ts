import { isUtf8 } from 'node:buffer';
import { decodeUtf32, decodeUtf8 } from './code-points.js';
import { warnOfGuess } from './guess-warning.js';

/**
 * The text of a file that a person or another program saved: UTF-8, UTF-16 or UTF-32 with or without a byte-order
 * mark, else Windows-1252 (a superset of Latin-1). Lines end in LF. With `fileName`, that last guess gets a warning.
 */
export function decodeSavedText(bytes: Buffer, fileName?: string): string {
  return withLineFeeds(decode(bytes, fileName).replace(/^\ufeff+/, ''));
}

const [LF, CR, QUOTE, BACKSLASH] = [0x0a, 0x0d, 0x22, 0x5c];

/** `replace` makes strings for each match: some megabytes of empty lines took it seconds, and hundreds of megabytes. */
function withLineFeeds(text: string): string {
  if (!text.includes('\r')) return text;
  const bytes = Buffer.from(text);
  const hasLineFeeds = text.includes('\n');
  let [length, isQuoted, isEscaped] = [0, false, false];
  for (let at = 0; at < bytes.length; at++) {
    let byte = bytes[at] ?? 0;
    if (byte === CR && bytes[at + 1] === LF) continue;
    // In quotes, a carriage return by itself is part of a value, as a serial device or a Windows tool gave it.
    if (byte === CR && !(isQuoted && hasLineFeeds)) byte = LF;
    isQuoted = byte !== LF && isQuoted !== (byte === QUOTE && !isEscaped);
    isEscaped = byte === BACKSLASH && !isEscaped;
    bytes[length++] = byte;
  }
  return bytes.toString('utf8', 0, length);
}

function decode(bytes: Buffer, fileName: string | undefined): string {
  const [first, second, third, fourth] = bytes;
  const littleEndianMark = first === 0xff && second === 0xfe;
  // Without a mark, the zero bytes of a first character in the Latin range give the width and the byte order away.
  if (third === 0 && fourth === 0 && first !== 0 && (littleEndianMark || second === 0)) return decodeUtf32(bytes, true);
  if (first === 0 && second === 0 && fourth !== 0) return decodeUtf32(bytes, false);
  if (littleEndianMark || (first !== 0 && second === 0)) return bytes.toString('utf16le').toWellFormed();
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) {
    const wholeUnits = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return wholeUnits.swap16().toString('utf16le').toWellFormed();
  }
  if (isUtf8(bytes)) return bytes.toString('utf8');
  if (fileName !== undefined) warnOfGuess(bytes, fileName);
  // Byte by byte, so that one stray byte pasted into a UTF-8 file does not change how the rest of it is read.
  return decodeUtf8(bytes, pointInWindows1252);
}

// Bytes 0x80 to 0x9F. Node's own TextDecoder reads this encoding as plain Latin-1 in some releases.
const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function pointInWindows1252(byte: number): number {
  return byte < 0xa0 ? WINDOWS_1252_HIGH.charCodeAt(byte - 0x80) : byte;
}
