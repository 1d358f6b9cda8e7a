import { quote } from '../text/quote.js';

export interface ListenAddress {
  /** Undefined for every interface. */
  readonly host: string | undefined;
  readonly port: number;
}

/** As in Go, each of these means IPv4 and IPv6, as far as the host has them. Charts and roles rely on that. */
const EVERY_INTERFACE = ['', '0.0.0.0', '::'];

/** `:9100`, `127.0.0.1:9100` or `[::1]:9100`. Port 0 asks for any free one. */
export function parseListenAddress(text: string): ListenAddress {
  const [, bracketed, plain, port] = /^(?:\[([^\]]+)\]|([^:\s/]*)):(\d{1,5})$/.exec(text) ?? [];
  if (port === undefined || Number(port) > 65_535) {
    throw new Error(`expected an address such as :9100, 127.0.0.1:9100 or [::1]:9100, got ${quote(text)}`);
  }
  const host = bracketed ?? plain ?? '';
  return { host: EVERY_INTERFACE.includes(host) ? undefined : host, port: Number(port) };
}

export function formatListenAddress({ host = '', port }: ListenAddress): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}
