// Patterns for paths, as Go's filepath.Match reads them: *, ?, [a-z], [^a-z] and \ before a literal character.
import { quote } from '../text/quote.js';

const TOKEN = /\\(.)|\[(\^?)((?:\\.|[^\]\\])+)\]|\*+|./gsu;

function literal(character: string): string {
  return `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`;
}

export function hasWildcard(pattern: string): boolean {
  return /[*?[\\]/.test(pattern);
}

/** For one name of a path. Unlike a shell's, its * also matches a leading dot. */
export function compileGlob(pattern: string): RegExp {
  const source = pattern.replace(TOKEN, (token, escaped?: string, negation?: string, members?: string) => {
    if (members === undefined) return token.startsWith('*') ? '.*' : token === '?' ? '.' : literal(escaped ?? token);
    const ranges = members.replace(/\\(.)|[^-]/gsu, (member, inner?: string) => literal(inner ?? member));
    return `[${negation ?? ''}${ranges}]`;
  });
  try {
    return new RegExp(`^${source}$`, 'su');
  } catch (error) {
    throw new Error(`a range in ${quote(pattern)} runs backwards`, { cause: error });
  }
}
