// Operators' patterns are written for Go: RE2's syntax, matched in linear time. re2js does both, but costs memory.
// Most patterns are plain, mean the same to JavaScript and cannot backtrack far, so it is loaded only for the others.
import onDemand from '../dependencies/on-demand.cjs';
import { errorMessage, quote } from '../text/quote.js';

const MAX_PATTERN_LENGTH = 16_384;

const MAX_LOOK_AROUND_TEXT_LENGTH = 4096;

/** The most steps that backtracking may take on one text: some milliseconds. */
const MAX_BACKTRACKING_STEPS = 1e7;

/** Quoted text, an escape, a class, the start of a group with its name if it has one, a repeat, or any character. */
const TOKEN =
  /\\Q.*?(?:\\E|$)|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]|\((?:\?P?<(\w+)>|\?:?)?|\{\d{1,3}(?:,\d{0,3})?\}|./gsu;
const PLAIN_TOKEN = /^(?:[^\\[{]|\((?:\?:)?|\{.+|\\[dw$()*+./?[\\\]^{|}]|\[\^?(?:[^\\[\]^]|\\[dw])+\])$/su;

export interface Pattern {
  readonly source: string;
  /** By number, as in Go: empty for the whole match and for captures without a name. */
  readonly captureNames: readonly string[];
  /** As in Go, a pattern matches anywhere unless it is anchored. */
  test(text: string): boolean;
  /** The whole match and each capture, by number. Undefined where there is no match. */
  exec(text: string): readonly (string | undefined)[] | undefined;
}

export function compilePattern(source: string): Pattern {
  try {
    if (source.length > MAX_PATTERN_LENGTH) throw new Error(`longer than ${MAX_PATTERN_LENGTH} characters`);
    const matches = [...source.matchAll(TOKEN)];
    // Go lets two captures have one name. Neither engine here does, so they go by number.
    const tokens = matches.map(([token, name]) => (name === undefined ? token : '('));
    const captureNames = ['', ...matches.filter((_, index) => tokens[index] === '(').map(([, name = '']) => name)];
    const plain = asPlainPattern(tokens);
    let linear = plain === undefined ? compileOther(tokens.join('')) : undefined;
    const exec: Pattern['exec'] = (text) => {
      if (plain !== undefined && text.length <= plain.maxTextLength) return plain.regExp.exec(text) ?? undefined;
      return (linear ??= compileOther(tokens.join('')))(text);
    };
    return { source, captureNames, exec, test: (text) => exec(text) !== undefined };
  } catch (error) {
    throw new Error(
      `bad pattern ${quote(source)}: ${errorMessage(error).replace('error parsing regexp: ', '').replace(/: `.*/s, '')}`,
      {
        cause: error,
      },
    );
  }
}

function compileOther(source: string): Pattern['exec'] {
  // Go has no look-around. JavaScript's is accepted, since `^(?!veth)` is the only way to say some things.
  if (/\(\?<?[=!]/.test(source)) {
    const regExp = new RegExp(source);
    return (text) => regExp.exec(text.slice(0, MAX_LOOK_AROUND_TEXT_LENGTH)) ?? undefined;
  }
  const compiled = onDemand.re2js().RE2JS.compile(source);
  return (text) => {
    const matcher = compiled.matcher(text);
    if (!matcher.find()) return undefined;
    return Array.from({ length: matcher.groupCount() + 1 }, (_, number) => matcher.group(number) ?? undefined);
  };
}

function asPlainPattern(tokens: readonly string[]): { regExp: RegExp; maxTextLength: number } | undefined {
  if (!tokens.every((token) => PLAIN_TOKEN.test(token))) return undefined;
  try {
    const regExp = new RegExp(tokens.map((token) => (token === '.' ? '[^\\n]' : token)).join(''), 'u');
    // Each repeat multiplies the steps by at most the text's length, and so does the search for a start, where there is one.
    const exponent = repeatsInARow(tokens) + (isAnchored(tokens) ? 0 : 1);
    return exponent === Infinity ? undefined : { regExp, maxTextLength: MAX_BACKTRACKING_STEPS ** (1 / exponent) };
  } catch {
    return undefined;
  }
}

/** The most repeats on any one way through a pattern. Infinite where a group is repeated. */
function repeatsInARow(tokens: readonly string[]): number {
  const outer: { most: number; current: number }[] = [];
  let group = { most: 0, current: 0 };
  for (const [index, token] of tokens.entries()) {
    if (token.startsWith('(')) {
      outer.push(group);
      group = { most: 0, current: 0 };
    } else if (token === '|') {
      group = { most: Math.max(group.most, group.current), current: 0 };
    } else if (token === ')') {
      const inner = Math.max(group.most, group.current);
      group = outer.pop() ?? group;
      // A choice only doubles the steps or so, which counts for a fraction of a repeat.
      group.current += inner + 0.1;
    } else if (/^[*+{?]/.test(token)) {
      if (token !== '?' && tokens[index - 1] === ')') return Infinity;
      group.current += token === '?' ? 0.1 : 1;
    }
  }
  return Math.max(group.most, group.current);
}

/** It starts with `^`, and has no alternative to that. */
function isAnchored(tokens: readonly string[]): boolean {
  let depth = 0;
  const isOuterChoice = (token: string): boolean =>
    (depth += Number(token.startsWith('(')) - Number(token === ')')) === 0 && token === '|';
  return tokens[0] === '^' && !tokens.some(isOuterChoice);
}
