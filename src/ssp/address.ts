import { isIPv6 } from 'node:net';
import { parseInteger } from '../config/values.js';
import { quote } from '../text/quote.js';
import { SSP_PORT } from './protocol.js';

export interface SspAddress {
  readonly host: string;
  readonly port: number;
}

export function parsePort(text: string): number {
  return parseInteger(text, 1, 65_535);
}

/** `host`, `host:port`, `::1` or `[::1]:port`. */
export function parseSspAddress(text: string): SspAddress {
  if (isIPv6(text)) return { host: text, port: SSP_PORT };
  const [, bracketed, plain, port] = /^(?:\[([^\]]+)\]|([\w.-]+))(?::(\d+))?$/.exec(text) ?? [];
  const host = bracketed ?? plain;
  if (host === undefined) {
    // What stands before an @ may be a password.
    throw new Error(`expected HOST or HOST:PORT${text.includes('@') ? ', with no login' : `, got ${quote(text)}`}`);
  }
  return { host, port: port === undefined ? SSP_PORT : parsePort(port) };
}

export function formatSspAddress({ host, port }: SspAddress): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}
