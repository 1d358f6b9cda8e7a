// Go matches in linear time, so operators write patterns such as `.*a.*b` that take JavaScript minutes on a long text.
import { compilePattern } from './pattern.js';

/** What is searched of a text where the pattern has to backtrack. */
export const MAX_BACKTRACKED_LENGTH = 4096;

/** An escape, a class, or the start of a capture with its name, if any. */
const TOKEN = /\\.|\[(?:\\.|[^\]\\])*\]|(\()(?:\?<(\w+)>|(?!\?))/gs;

export interface LinearPattern {
  /** By number, as in Go: empty for the whole match and for captures without a name. */
  readonly captureNames: readonly string[];
  exec(text: string): RegExpExecArray | null;
}

/** As `compilePattern`, for text that anyone on the host can make as long as they like. */
export function compileLinearPattern(source: string): LinearPattern {
  const backtracking = compilePattern(source);
  const linear = inLinearEngine(backtracking);
  const captures = [...backtracking.source.matchAll(TOKEN)].filter(([, opening]) => opening !== undefined);
  return {
    captureNames: ['', ...captures.map(([, , name = '']) => name)],
    exec: (text) => (linear ? linear.exec(text) : backtracking.exec(text.slice(0, MAX_BACKTRACKED_LENGTH))),
  };
}

/** V8's second engine, which the `l` flag selects. It refuses some patterns, such as those that ignore case. */
function inLinearEngine({ source, flags }: RegExp): RegExp | undefined {
  process.getBuiltinModule('node:v8').setFlagsFromString('--enable-experimental-regexp-engine');
  try {
    return new RegExp(source, `${flags}l`);
  } catch {
    return undefined;
  }
}
