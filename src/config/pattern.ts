// Operators bring patterns written for Go programs. This gives them the same meaning in JavaScript.
import { errorMessage, quote } from '../text/quote.js';

const MAX_PATTERN_LENGTH = 16_384;

const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alnum: '0-9A-Za-z',
  alpha: 'A-Za-z',
  ascii: '\\x00-\\x7f',
  blank: '\\t ',
  cntrl: '\\x00-\\x1f\\x7f',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-/:-@\\[-`{-~',
  space: '\\t\\n\\v\\f\\r ',
  upper: 'A-Z',
  word: '\\w',
  xdigit: '0-9A-Fa-f',
};

const TOKEN =
  /\\Q(.*?)(?:\\E|$)|\\[pPx]\{[^}]*\}|\\[pP].|\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|\(\?P<|\(\?[imsU-]+[:)]/gs;
const CLASS_TOKEN = /\[:(\w+):\]|\\[pPx]\{[^}]*\}|\\[pP].|\\.|(?<=^\[\^?)\]/gs;

/** Compiles RE2 syntax. As in Go, the pattern matches anywhere unless it is anchored. */
export function compilePattern(pattern: string): RegExp {
  try {
    if (pattern.length > MAX_PATTERN_LENGTH) throw new Error(`longer than ${MAX_PATTERN_LENGTH} characters`);
    // JavaScript has no inline flags, so they are understood only at the start.
    const [, anchor = '', flags = '', body = ''] = /^(\^?)(?:\(\?([ims]+)\))?(.*)$/s.exec(pattern) ?? [];
    const source = anchor + body.replace(TOKEN, translateToken);
    return new RegExp(source, flags + (/\\[pPu]\{/.test(source) ? 'u' : ''));
  } catch (error) {
    throw new Error(`bad pattern ${quote(pattern)}: ${errorMessage(error).split(': ').at(-1) ?? ''}`, { cause: error });
  }
}

function translateToken(token: string, quoted: string | undefined): string {
  if (quoted !== undefined) return quoted.replace(/[^\w\s\x80-\uffff]/g, literal);
  if (token === '(?P<') return '(?<';
  if (token.startsWith('(')) throw new Error('flags are understood only at the start, and only as (?i), (?m) or (?s)');
  if (token.startsWith('\\')) return translateEscape(token);
  return token.replace(CLASS_TOKEN, (member, posixName: string | undefined) => {
    if (posixName === undefined) return member === ']' ? literal(member) : translateEscape(member);
    if (!Object.hasOwn(POSIX_CLASSES, posixName)) throw new Error(`unknown class ${member}`);
    return POSIX_CLASSES[posixName] ?? '';
  });
}

function translateEscape(escape: string): string {
  const letter = escape.charAt(1);
  if (letter === 'A') return '(?<![^])';
  if (letter === 'z') return '(?![^])';
  if (letter === 'x' && escape.length > 2) return `\\u${escape.slice(2)}`;
  if (letter === 'p' || letter === 'P') {
    const name = escape.slice(2).replace(/[{}]/g, '');
    return `\\${letter}{${name.length > 2 && name !== 'Any' ? `Script=${name}` : name}}`;
  }
  return /[^\w\x80-\uffff]|_/.test(letter) ? literal(letter) : escape;
}

/** The one way to escape punctuation that is valid with and without the `u` flag. */
function literal(character: string): string {
  return `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
}
