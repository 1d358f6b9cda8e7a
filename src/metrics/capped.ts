import type { Sink } from './sink.js';

/** The first `max` items. Those beyond are counted as left out. */
export function capped<Item>(out: Sink, items: readonly Item[], max: number): readonly Item[] {
  out.omit(Math.max(0, items.length - max));
  return items.slice(0, max);
}
