// The file of --web.config.file, in the format of Prometheus's exporter-toolkit.
import { dirname, isAbsolute, join } from 'node:path';
import { blaming } from '../../config/usage-error.js';
import { parseChoice, parseDurationMillis, parseInteger, parseSwitch } from '../../config/values.js';
import { parseYaml, yamlMap } from '../../config/yaml.js';
import { quote } from '../../text/quote.js';
import { parsePasswordHash } from './passwords.js';
import type { RateLimit } from './rate-limiter.js';
import { parseNode, Section } from './section.js';
import { parseTlsConfig, TLS_KEYS, type TlsConfig } from './tls-config.js';

export interface WebConfig {
  readonly tls: TlsConfig | undefined;
  /** Lower-case names. */
  readonly headers: Readonly<Record<string, string>>;
  /** bcrypt hashes by user name. Without any, no password is asked for. */
  readonly users: ReadonlyMap<string, string>;
  readonly rateLimit: RateLimit | undefined;
}

/** The headers that may be set, with their values where only some have a meaning. */
const HEADERS: Readonly<Record<string, readonly string[] | undefined>> = {
  'Content-Security-Policy': undefined,
  'Strict-Transport-Security': undefined,
  'X-Content-Type-Options': ['nosniff'],
  'X-Frame-Options': ['deny', 'sameorigin'],
  'X-XSS-Protection': undefined,
};

/** Throws a `UsageError` that quotes no key and no hash. */
export function loadWebConfig(path: string, readFile: (path: string) => string): WebConfig {
  const text = blaming(undefined, () => readFile(path));
  const file = new Section(parseYaml(text, path), 'the web config', [
    'tls_server_config',
    'http_server_config',
    'basic_auth_users',
    'rate_limit',
  ]);
  const http = file.section('http_server_config', ['http2', 'headers']);
  // Checked, but without effect: clients that prefer HTTP/2 fall back to HTTP/1.1 by themselves.
  http.value('http2', parseSwitch);
  const readNamedFile = (named: string): string => readFile(isAbsolute(named) ? named : join(dirname(path), named));
  const users = [...yamlMap(file.node('basic_auth_users'), 'basic_auth_users')];
  return {
    tls: parseTlsConfig(file.section('tls_server_config', TLS_KEYS), readNamedFile),
    headers: parseHeaders(http.section('headers', Object.keys(HEADERS))),
    users: new Map(users.map(([user, hash]) => [user, parseNode(hash, `user ${quote(user)}`, parsePasswordHash)])),
    rateLimit: parseRateLimit(file.section('rate_limit', ['interval', 'burst'])),
  };
}

function parseHeaders(section: Section<string>): Record<string, string> {
  const headers: Record<string, string> = {};
  for (const [name, choices] of Object.entries(HEADERS)) {
    const value = section.value(name, (text) => {
      if (choices !== undefined) return parseChoice(text.toLowerCase(), choices);
      if (/[^\t\n -~]/.test(text)) throw new Error('expected printable ASCII');
      return text.trim().replaceAll('\n', ' ');
    });
    if (value !== undefined) headers[name.toLowerCase()] = value;
  }
  return headers;
}

function parseRateLimit(section: Section<'interval' | 'burst'>): RateLimit | undefined {
  const intervalMillis = section.value('interval', parseDurationMillis) ?? 0;
  const burst = section.value('burst', parseInteger) ?? 0;
  if (intervalMillis === 0) return undefined;
  if (burst === 0) section.refuse('must be at least 1, or every request would be refused', 'burst');
  return { intervalMillis, burst };
}

/** What keeps clients out, in words for a message. */
export function protectionsOf({ tls, users }: WebConfig): string[] {
  const isOn = {
    TLS: tls !== undefined,
    'the demand for a client certificate': tls?.clients.isRequired,
    'the verification of client certificates': tls?.clients.isVerified,
    client_allowed_sans: tls?.clients.allowedNames !== undefined,
    'basic auth': users.size > 0,
  };
  return Object.entries(isOn).flatMap(([name, on]) => (on === true ? [name] : []));
}
