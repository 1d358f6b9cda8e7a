// Every YAML file that an operator writes is read here: in any encoding, within limits, and with line numbers.
import type * as YamlLibrary from 'yaml';
import { readUserFile } from '../files/user-file.js';
import onDemand from '../dependencies/on-demand.cjs';
import { quote } from '../text/quote.js';
import { suggestion } from '../text/spelling.js';
import { blaming, UsageError } from './usage-error.js';

type Yaml = ReturnType<typeof onDemand.yaml>;

export const MAX_YAML_BYTES = 2 ** 20;
const MAX_YAML_DEPTH = 32;
/** Counted after aliases are expanded. */
const MAX_YAML_VALUES = 50_000;
const NO_BREAK_SPACE = 'a no-break space, which YAML does not take for a space';

/** `origin` is `file:line`. Scalars stay text, so that `1.10` and `0755` arrive as they were typed. */
export type YamlNode =
  | { readonly kind: 'empty'; readonly origin: string }
  | { readonly kind: 'text'; readonly origin: string; readonly text: string }
  | { readonly kind: 'list'; readonly origin: string; readonly items: readonly YamlNode[] }
  | { readonly kind: 'map'; readonly origin: string; readonly entries: ReadonlyMap<string, YamlNode> };

/** Throws a `UsageError` with the file, line and cause. It never quotes a value, which could be a secret. */
export function readYamlFile(path: string): YamlNode {
  const text = blaming(undefined, () => readUserFile(path, MAX_YAML_BYTES));
  return parseYaml(text, path);
}

export function parseYaml(text: string, fileName: string): YamlNode {
  // Loaded on first use: it costs 3 MiB, and most agents have no YAML file.
  const yaml = onDemand.yaml();
  refuseExcessiveText(yaml, text, fileName);
  const lineCounter = new yaml.LineCounter();
  const originAt = (offset: number): string => `${fileName}:${lineCounter.linePos(offset).line}`;
  const document = parseDocument(yaml, withoutEmptyDocuments(text), fileName, lineCounter);
  const [error] = document.errors;
  if (error?.code === 'RESOURCE_EXHAUSTION') throw tooDeep(originAt(error.pos[0]));
  if (error !== undefined) {
    const cause = error.code === 'MULTIPLE_DOCS' ? 'only one document is allowed' : error.message.replace(/: .*/s, '');
    const hint = noBreakSpaceHint(text, lineCounter.linePos(error.pos[0]).line);
    throw new UsageError(`${originAt(error.pos[0])}: not valid YAML: ${cause}${hint}`);
  }

  const anchors = new Map<string, YamlLibrary.Node>();
  const aliasTargets = new Map<YamlLibrary.Alias, YamlLibrary.Node | undefined>();
  let values = 0;

  function convert(node: unknown, origin: string, depth: number): YamlNode {
    if (depth > MAX_YAML_DEPTH) throw tooDeep(origin);
    if (++values > MAX_YAML_VALUES) throw new UsageError(`${origin}: more than ${MAX_YAML_VALUES} values`);
    if (yaml.isAlias(node)) {
      if (!aliasTargets.has(node)) aliasTargets.set(node, anchors.get(node.source));
      const target = aliasTargets.get(node);
      if (target === undefined)
        throw new UsageError(`${origin}: an alias has no anchor; quote values that start with *`);
      return convert(target, origin, depth + 1);
    }
    if (yaml.isNode(node) && node.anchor !== undefined) anchors.set(node.anchor, node);
    if (yaml.isSeq(node)) {
      return { kind: 'list', origin, items: node.items.map((item) => convert(item, originOf(item), depth + 1)) };
    }
    if (yaml.isMap(node)) return { kind: 'map', origin, entries: convertEntries(node, depth + 1) };
    if (!yaml.isScalar(node)) return { kind: 'empty', origin };
    const scalar = typeof node.value === 'string' ? node.value : '';
    const isNull = node.type === 'PLAIN' && /^(~|null|Null|NULL|)$/.test(scalar);
    return isNull ? { kind: 'empty', origin } : { kind: 'text', origin, text: scalar };
  }

  function convertEntries(map: YamlLibrary.YAMLMap, depth: number): Map<string, YamlNode> {
    const entries = new Map<string, YamlNode>();
    const merged: (readonly [string, YamlNode])[] = [];
    for (const pair of map.items) {
      const origin = originOf(pair.key);
      const key = yamlText(convert(pair.key, origin, depth), 'a key');
      if (/^[\u00a0\u202f]/.test(key)) throw new UsageError(`${origin}: the indentation has ${NO_BREAK_SPACE}`);
      const value = convert(pair.value, origin, depth);
      if (entries.has(key)) throw new UsageError(`${origin}: the key ${quote(key)} is given twice`);
      if (key !== '<<') entries.set(key, value);
      else for (const source of yamlList(value)) for (const entry of yamlMap(source, '<<')) merged.push(entry);
    }
    for (const [key, value] of merged) if (!entries.has(key)) entries.set(key, value);
    return entries;
  }

  function originOf(node: unknown): string {
    return originAt(yaml.isNode(node) ? (node.range?.[0] ?? 0) : 0);
  }

  return convert(document.contents, originOf(document.contents), 0);
}

/** Text copied from a web page has them. They look like spaces, and the parser may fail a line before or after one. */
function noBreakSpaceHint(text: string, errorLine: number): string {
  const firstLine = Math.max(1, errorLine - 1);
  const nearby = text.split('\n', errorLine + 1).slice(firstLine - 1);
  const index = nearby.findIndex((line) => /(?:^ *|[:-])[\u00a0\u202f]/.test(line));
  return index < 0 ? '' : `; line ${firstLine + index} has ${NO_BREAK_SPACE}`;
}

/** Templates often end with `---`, which begins a second document with nothing in it. */
function withoutEmptyDocuments(text: string): string {
  const lines = text.split('\n');
  const lastContent = lines.findLastIndex((line) => !/^(?:(?:---|\.\.\.)(?!\S))?\s*(?:#|$)/.test(line));
  const marker = lines.findIndex((line, index) => index > lastContent && line.startsWith('---'));
  return marker < 0 ? text : `${lines.slice(0, marker).join('\n')}\n`;
}

function parseDocument(
  yaml: Yaml,
  text: string,
  fileName: string,
  lineCounter: YamlLibrary.LineCounter,
): YamlLibrary.Document.Parsed {
  // The library goes on after an error, and a stack trace for each of half a million would take 400 MiB.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    // The library's own check for repeated keys takes quadratic time.
    return yaml.parseDocument(text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, lineCounter });
  } catch (error) {
    // Nesting by indentation alone is not seen by the lexer, and can overflow the stack.
    throw error instanceof RangeError ? tooDeep(fileName) : error;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

function tooDeep(origin: string): UsageError {
  return new UsageError(`${origin}: nested deeper than ${MAX_YAML_DEPTH} levels`);
}

/** The parser recurses and keeps every token, so both are bounded with the cheap lexer first. */
function refuseExcessiveText(yaml: Yaml, text: string, fileName: string): void {
  let tokens = 0;
  let flowDepth = 0;
  let indicatorsOnLine = 0;
  for (const token of new yaml.Lexer().lex(text)) {
    if (token === '[' || token === '{') flowDepth++;
    else if (token === ']' || token === '}') flowDepth--;
    else if (token === '-' || token === '?' || token === ':') indicatorsOnLine++;
    else if (token === '\n' || token === ',') indicatorsOnLine = 0;
    if (flowDepth + indicatorsOnLine > MAX_YAML_DEPTH) throw tooDeep(fileName);
    if (++tokens > MAX_YAML_VALUES * 5) throw new UsageError(`${fileName}: more than ${MAX_YAML_VALUES} values`);
  }
}

/** `what` names the node in the error. An empty node is empty text. */
export function yamlText(node: YamlNode, what: string): string {
  if (node.kind === 'text') return node.text;
  if (node.kind === 'empty') return '';
  throw new UsageError(`${node.origin}: ${what} must be a single value, not a ${node.kind}`);
}

/** A single value counts as a list of one. */
export function yamlList(node: YamlNode | undefined): readonly YamlNode[] {
  if (node === undefined || node.kind === 'empty') return [];
  return node.kind === 'list' ? node.items : [node];
}

/** With `knownKeys`, any other key is refused with its nearest right spelling. */
export function yamlMap(node: YamlNode, what: string, knownKeys?: readonly string[]): ReadonlyMap<string, YamlNode> {
  if (node.kind === 'empty') return new Map();
  if (node.kind !== 'map') throw new UsageError(`${node.origin}: ${what} must be a mapping of keys to values`);
  for (const [key, { origin }] of node.entries) {
    if (knownKeys?.includes(key) === false) {
      throw new UsageError(`${origin}: unknown key ${quote(key)} in ${what}${suggestion(key, knownKeys)}`);
    }
  }
  return node.entries;
}
