import type { Collector } from '../../metrics/collector.js';

export const storageBatch: readonly Collector[] = [];
