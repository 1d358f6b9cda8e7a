// No error here quotes its input: a line that does not parse is most likely a bare token.
import { unescape } from 'node:querystring';
import { blaming } from '../../config/usage-error.js';
import type { Logger } from '../../log/logger.js';
import { parsePairs } from '../variables.js';
import { reloading } from './reloading.js';

/** Names are in lower case. */
export type Headers = Readonly<Record<string, string>>;

const MAX_FILE_BYTES = 64 * 1024;
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const PRINTABLE_ASCII = /^[\t\x20-\x7e]*$/;
const RESERVED =
  /^(connection|content-(encoding|length|type)|expect|keep-alive|proxy-authorization|transfer-encoding|upgrade)$/;

function checked(rawName: string, value: string): [string, string] {
  const name = rawName.toLowerCase();
  if (!TOKEN.test(name)) throw new Error('not a valid header name');
  if (RESERVED.test(name)) throw new Error(`the header ${name} is the agent's to set`);
  if (!PRINTABLE_ASCII.test(value)) throw new Error('a header value can only hold printable ASCII');
  return [name, value];
}

export function parseHeaderVariable(text: string): Headers {
  const pairs = parsePairs(text);
  return Object.fromEntries(pairs.map(([name, value], at) => blaming(`item ${at + 1}`, () => checked(name, value))));
}

/** `Name: value`, `Name=value` or the variable's form, one a line. Blank lines and lines that start with `#` are skipped. */
export function parseHeadersFile(text: string, path: string): Headers {
  const lines = text.split('\n');
  const pairs = lines.flatMap((line, index) =>
    /^\s*(#|$)/.test(line) ? [] : blaming(`${path}:${index + 1}`, () => parseLine(line)),
  );
  if (pairs.length === 0) throw new Error(`${path}: holds no header`);
  return Object.fromEntries(pairs);
}

function parseLine(line: string): [string, string][] {
  const assigned = /^\s*(?:export )?OTEL_EXPORTER_OTLP_(?:METRICS_)?HEADERS=(["']?)(.*)\1$/.exec(line.trimEnd())?.[2];
  const separator = line.search(/[:=]/);
  const value = line.slice(separator + 1).trim();
  // Vendors' instructions give headers in the variable's form, and it gets pasted here.
  if (assigned !== undefined || (line[separator] === '=' && /%[\da-f]{2}|, ?[\w-]+=[^=]/i.test(value)))
    return Object.entries(parseHeaderVariable(assigned ?? line));
  // Without a value, or with only more padding, the line is a token in base64.
  if (separator < 0 || /^=*$/.test(value)) throw new Error('expected "Name: value"');
  return [checked(line.slice(0, separator).trim(), value)];
}

/** The file wins over the variable, and that over a user and password in the address. */
export function headerSource(
  endpoint: URL,
  fixed: Headers,
  path: string | undefined,
  logger: Logger,
): () => Promise<Headers> {
  const authorization = basicCredentials(endpoint);
  const base = { ...(authorization && { authorization }), ...fixed };
  if (path === undefined) return () => Promise.resolve(base);
  return reloading((read) => ({ ...base, ...parseHeadersFile(read(path), path) }), MAX_FILE_BYTES, logger);
}

export function basicCredentials({ username, password }: URL): string | undefined {
  if (username === '' && password === '') return undefined;
  return `Basic ${Buffer.from(`${unescape(username)}:${unescape(password)}`).toString('base64')}`;
}
