// The config file of mcsysinfod, the original server.
import { isIP } from 'node:net';
import { blaming, UsageError } from '../config/usage-error.js';
import { parseChoice, parseInteger } from '../config/values.js';
import { readUserFile } from '../files/user-file.js';
import { quote } from '../text/quote.js';
import { suggestion } from '../text/spelling.js';
import { parsePort } from './address.js';
import { listItems, SSP_PORT } from './protocol.js';

const MAX_CONFIG_BYTES = 256 * 1024;
const MAX_IDLE_SECONDS = 86_400;

export interface ServerConfig {
  /** Addresses, networks (`10.0.0.0/8`) and host names that need no login. */
  readonly allowed: readonly string[];
  /** By user name. Empty unless logins are on. */
  readonly passwords: ReadonlyMap<string, string>;
  readonly idleMillis: number;
  readonly port: number;
}

interface Draft {
  allowed: string[];
  passwords: Map<string, string>;
  checks: string[];
  idleMillis: number;
  port: number;
}

const setPort = (draft: Draft, value: string): void => void (draft.port = parsePort(value));

const KEYS = new Map<string, (draft: Draft, value: string) => void>([
  ['allow', (draft, value) => void (draft.allowed = draft.allowed.concat(listItems(value).map(checkHost)))],
  ['auth', (draft, value) => void draft.checks.push(...authTypes(value))],
  ['user', addUser],
  ['timeout', (draft, value) => void (draft.idleMillis = parseInteger(value, 1, MAX_IDLE_SECONDS) * 1000)],
  ['port', setPort],
  ['serviceport', setPort],
  // The program that the original runs for each request. This server runs none.
  ['sysinfopath', () => undefined],
]);

export function readServerConfig(path: string): ServerConfig {
  const text = blaming(undefined, () => readUserFile(path, MAX_CONFIG_BYTES));
  return parseServerConfig(text, path);
}

/** Throws a `UsageError` with the file, line and cause. It never shows a line, which could hold a password. */
export function parseServerConfig(text: string, fileName: string): ServerConfig {
  const draft: Draft = { allowed: [], passwords: new Map(), checks: [], idleMillis: 3_600_000, port: SSP_PORT };
  text.split('\n').forEach((line, index) => {
    // A password may hold a # anywhere. No other value can, so there it begins a comment.
    const setting = (/^\s*user\s*=/i.test(line) ? line : line.replace(/(^|\s)#.*/s, '')).trim();
    if (setting !== '') blaming(`${fileName}:${index + 1}`, () => apply(draft, setting));
  });
  const { checks, ...config } = draft;
  const passwords = checks.includes('user') ? config.passwords : new Map<string, string>();
  const allowed = checks.length === 0 || checks.includes('host') ? config.allowed : [];
  if (allowed.length === 0 && passwords.size === 0) {
    throw new UsageError(
      `${fileName}: no one could get in: name hosts in Allow with Auth=host, or set Auth=user and add a User`,
    );
  }
  return { ...config, allowed, passwords };
}

function apply(draft: Draft, setting: string): void {
  const [, key, value = ''] = /^(\w+)\s*=\s*(.*)/s.exec(setting) ?? [];
  if (key === undefined) throw new Error('expected key=value');
  const set = KEYS.get(key.toLowerCase());
  if (set === undefined) throw new Error(`unknown key ${quote(key)}${suggestion(key.toLowerCase(), KEYS.keys())}`);
  set(draft, value);
}

function authTypes(value: string): string[] {
  const types = listItems(value.toLowerCase());
  if (types.includes('passwd')) {
    throw new Error('Auth=passwd is refused: it needs root, and sends system passwords in plain text; use Auth=user');
  }
  return types.map((type) => parseChoice(type, ['host', 'user']));
}

function checkHost(host: string): string {
  if (/^[+-]?@/.test(host)) {
    throw new Error(`${quote(host)} is a netgroup, which the agent cannot look up; list its hosts or their network`);
  }
  const [, address = '', prefix] = /^([^/]*)(?:\/(\d+))?$/.exec(host) ?? [];
  const family = isIP(address);
  // A resolver would read a name of digits, such as 10.1, as some other address.
  const isName = /^\w[\w.-]*$/.test(host) && !/^[\d.]+$/.test(host);
  if (family === 0 ? isName : Number(prefix ?? 0) <= (family === 4 ? 32 : 128)) return host;
  throw new Error(`expected a host name, an address or a network such as 10.0.0.0/8, got ${quote(host)}`);
}

function addUser({ passwords }: Draft, value: string): void {
  const [, name, password] = /^(\S+)\s+(.+)/s.exec(value) ?? [];
  if (name === undefined || password === undefined) throw new Error('expected User=name password');
  if (passwords.has(name)) throw new Error(`the user ${quote(name)} is given twice`);
  passwords.set(name, password);
}
