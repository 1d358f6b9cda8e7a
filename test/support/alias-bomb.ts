import { lines } from './fake-host.js';

const level = (depth: number) =>
  `a${depth}: &a${depth} [${Array(9)
    .fill(depth === 0 ? 'x' : `*a${depth - 1}`)
    .join(', ')}]`;

/** Twelve lines of YAML that expand to 9 ** 12 values. */
export const ALIAS_BOMB = lines(...Array.from({ length: 12 }, (_, depth) => level(depth)));
