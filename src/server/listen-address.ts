import { quote } from '../text/quote.js';

export interface ListenAddress {
  /** Undefined for every interface. */
  readonly host: string | undefined;
  readonly port: number;
}

/** `:9100`, `127.0.0.1:9100` or `[::1]:9100`. Port 0 asks for any free one. */
export function parseListenAddress(text: string): ListenAddress {
  const [, bracketed, plain, port] = /^(?:\[([^\]]+)\]|([^:\s/]*)):(\d{1,5})$/.exec(text) ?? [];
  if (port === undefined || Number(port) > 65_535) {
    throw new Error(`expected an address such as :9100, 127.0.0.1:9100 or [::1]:9100, got ${quote(text)}`);
  }
  return { host: bracketed ?? (plain === '' ? undefined : plain), port: Number(port) };
}

export function formatListenAddress({ host = '', port }: ListenAddress): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}
