// The SysInfo Service Protocol: lines of text over TCP.
import type { Socket } from 'node:net';
import { decodeSavedText } from '../text/decode.js';

export const SSP_PORT = 11967;

/** `* CODE text`, or `*-CODE text` where another status line follows. */
export interface Status {
  readonly code: string;
  readonly text: string;
  readonly isLast: boolean;
}

export function parseStatus(line: string): Status | undefined {
  const [, mark, code, text = ''] = /^\*([ -])(\S+)[ \t]*(.*)/s.exec(line) ?? [];
  return code === undefined ? undefined : { code: code.toUpperCase(), text, isLast: mark === ' ' };
}

export function statusLine(code: string, text = '', { isLast = true } = {}): string {
  return `*${isLast ? ' ' : '-'}${code}${text && ' '}${text}\n`;
}

/** Separated by commas or spaces. */
export function listItems(text: string): string[] {
  return text.match(/[^\s,]+/g) ?? [];
}

export class LineTooLongError extends Error {
  constructor(maxBytes: number) {
    super(`a line is longer than the limit of ${maxBytes} bytes`);
  }
}

/**
 * The peer's lines without their LF or CRLF, one character for each byte. Nothing is read ahead of the consumer, and
 * the socket is left open.
 */
export async function* readLines(socket: Socket, maxLineBytes: number): AsyncGenerator<string, undefined> {
  let partial = '';
  for await (const chunk of socket.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    const lines = chunk.toString('latin1').split('\n');
    lines[0] = partial + (lines[0] ?? '');
    partial = lines.pop() ?? '';
    for (const line of lines) {
      if (line.length > maxLineBytes) throw new LineTooLongError(maxLineBytes);
      yield line.endsWith('\r') ? line.slice(0, -1) : line;
    }
    if (partial.length > maxLineBytes) throw new LineTooLongError(maxLineBytes);
  }
  if (partial !== '') yield partial;
}

/** The text of what `readLines` gave, in whichever encoding the peer has. */
export function decodeLines(lines: string): string {
  return decodeSavedText(Buffer.from(lines, 'latin1'));
}
