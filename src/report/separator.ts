import { quote } from '../text/quote.js';

export const DEFAULT_SEPARATOR = '|';

/** It may be nothing that keywords, numbers or padding are made of. */
export function parseSeparator(text: string): string {
  if (text.length <= 8 && /^( *[^\w\s.+\p{Cc}-]+ *|\t)$/u.test(text)) return text;
  throw new Error(`expected a tab, or up to 8 signs other than . + - and _, got ${quote(text)}`);
}

/** Fields may be padded, so ` | ` and `|` are one separator. */
export function withoutPadding(separator: string): string {
  return separator.trim() || separator;
}
