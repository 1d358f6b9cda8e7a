import type { Collector } from '../../metrics/collector.js';

export const compatBatch: readonly Collector[] = [];
