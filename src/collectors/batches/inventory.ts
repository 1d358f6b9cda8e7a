import type { Collector } from '../../metrics/collector.js';

export const inventoryBatch: readonly Collector[] = [];
