import type { Tree } from '../tree.js';

/** `first`, `first + 1` and so on: columns that can be told apart, where their meaning does not matter. */
export const counts = (length: number, first = 1) => Array.from({ length }, (_, index) => first + index).join(' ');

/** Each name with a count of its own. `names` is separated by white space. */
export const counted = (names: string, first = 1): [name: string, count: number][] =>
  names.split(/\s+/).map((name, index) => [name, first + index]);

/** A file for each name, with a count of its own. */
export const counterFiles = (names: string, first = 1): Tree => Object.fromEntries(counted(names, first));

export const merged = (trees: Tree[]): Tree => Object.fromEntries(trees.flatMap((tree) => Object.entries(tree)));
