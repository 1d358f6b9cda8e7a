// All text of the pretty report passes through here, and is made harmless to a terminal on the way.
import { escapeControls } from '../../text/quote.js';
import { humanBytes } from '../../text/units.js';

const STYLE_CODES = { bold: '1', dim: '2', title: '1;36', red: '31', yellow: '33', green: '32' };
type Style = keyof typeof STYLE_CODES;

interface StyledCell {
  readonly text: string;
  readonly style?: Style;
  readonly isRightAligned?: boolean;
}

export type Cell = StyledCell | string | undefined;
export type Row = readonly Cell[];

export interface Section {
  readonly title: string;
  /** Each is aligned by itself. A column that is empty throughout takes no room. */
  readonly tables: readonly (readonly Row[])[];
}

/** A longer cell pushes its own row aside, not the whole column. */
const MAX_COLUMN_WIDTH = 44;
const BAR_WIDTH = 20;
const WIDE = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}]/gu;

export const dim = (text = ''): Cell => ({ text, style: 'dim' });
export const bold = (text = ''): Cell => ({ text, style: 'bold' });
export const alarming = (text = ''): Cell => ({ text, style: 'red' });

export function figure(value: string | number | undefined, style?: Style): Cell {
  return { text: String(value ?? ''), style, isRightAligned: true };
}

export function bytes(count: number | undefined): Cell {
  return figure(count === undefined ? undefined : humanBytes(count));
}

/** The parts that are known, as one text. */
export function joined(separator: string, ...parts: (string | false | 0 | undefined)[]): string {
  return parts.filter((part) => typeof part === 'string' && part !== '').join(separator);
}

export function counted(count: number | undefined, noun: string): string | undefined {
  return count === undefined ? undefined : `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Rows of a label and a value, for the values that are known. */
export function labelled(...pairs: (readonly [label: string | undefined, value: string | undefined])[]): Row[] {
  return pairs.filter(([, value = '']) => value !== '').map(([label, value]) => [dim(label), value]);
}

/** Three cells: a bar, the percentage, and the bytes in use. */
export function usage(usedBytes: number | undefined, totalBytes: number | undefined): Cell[] {
  if (usedBytes === undefined || totalBytes === undefined || totalBytes <= 0) return ['', '', ''];
  const ratio = Math.min(1, Math.max(0, usedBytes / totalBytes));
  const filled = Math.round(ratio * BAR_WIDTH);
  const style = ratio >= 0.9 ? 'red' : ratio >= 0.75 ? 'yellow' : 'green';
  const bar = { text: '█'.repeat(filled) + '░'.repeat(BAR_WIDTH - filled), style } as const;
  return [bar, figure(`${Math.round(ratio * 100)}%`), figure(`${humanBytes(Math.max(0, usedBytes))} used`, 'dim')];
}

export function branch(index: number, count: number): string {
  return index === count - 1 ? '└─ ' : '├─ ';
}

/** Sections with nothing to show are left out. */
export function renderSections(sections: readonly Section[], isColoured: boolean): string {
  const paint = (text: string, style?: Style): string =>
    isColoured && style !== undefined && text !== '' ? `\x1b[${STYLE_CODES[style]}m${text}\x1b[0m` : text;
  return sections
    .flatMap(({ title, tables }) => {
      const body = tables.map((rows) => renderTable(rows, paint)).join('');
      return body === '' ? [] : `${paint(escapeControls(title), 'title')}\n${body}`;
    })
    .join('\n');
}

function renderTable(rows: readonly Row[], paint: (text: string, style?: Style) => string): string {
  const widths: number[] = [];
  const measured = rows.map((row) =>
    row.map((cell = '', column) => {
      const styled: StyledCell = typeof cell === 'string' ? { text: cell } : cell;
      const text = escapeControls(styled.text);
      const width = displayWidth(text);
      const overhangs = width > MAX_COLUMN_WIDTH || (column === row.length - 1 && styled.isRightAligned !== true);
      widths[column] = Math.max(widths[column] ?? 0, overhangs ? Math.min(1, width) : width);
      return { ...styled, text, width };
    }),
  );
  const lines = measured.map((cells) =>
    cells.flatMap(({ text, width, style, isRightAligned }, column) => {
      if (widths[column] === 0) return [];
      const padding = ' '.repeat(Math.max(0, (widths[column] ?? 0) - width));
      return isRightAligned === true ? padding + paint(text, style) : paint(text, style) + padding;
    }),
  );
  return lines
    .map((cells) => `  ${cells.join('  ')}`.trimEnd())
    .map((line) => (line === '' ? '' : `${line}\n`))
    .join('');
}

function displayWidth(text: string): number {
  return Array.from(text.replace(/\p{Mark}/gu, '').replace(WIDE, '  ')).length;
}
