import type { Collector } from '../../metrics/collector.js';

export const hardwareBatch: readonly Collector[] = [];
