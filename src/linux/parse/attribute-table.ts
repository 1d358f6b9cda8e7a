// The shape of a sysfs attribute that holds several lines.
import { decimal } from './values.js';

/** Every page size is a multiple of this. */
const PAGE_BYTES = 4096;

/** An attribute comes in one read, so its last line is whole, ended or not, unless the text fills the page. */
export function attributeLines(text: string): string[] {
  const lines = text.split('\n').filter((line) => line.trim() !== '');
  // The kernel keeps one byte of the page, and the caller may have trimmed the line end.
  const fillsPage = text.length % PAGE_BYTES >= PAGE_BYTES - 2;
  return fillsPage ? lines.slice(0, -1) : lines;
}

/** Lines of `some name: text`. The first line with a name stands. */
export function parseLabelledLines(text: string): Map<string, string> {
  const values = new Map<string, string>();
  for (const line of attributeLines(text)) {
    const colon = line.indexOf(':');
    const name = line.slice(0, colon).trim();
    if (colon > 0 && !values.has(name)) values.set(name, line.slice(colon + 1).trim());
  }
  return values;
}

/** `4` from `4: ACTIVE`, `99%` or `4 (3)`. */
export function leadingNumber(text: string | undefined): number | undefined {
  return decimal(/^\d+(?:\.\d+)?/.exec(text ?? '')?.[0]);
}

/** What the prefix in `1.5k` or `20G` multiplies by, in powers of 1024. */
export function binaryFactor(prefix: string): number {
  return prefix === '' ? 1 : 1024 ** ('KMGTPEZY'.indexOf(prefix.toUpperCase()) + 1);
}
