import type { Collector } from '../../metrics/collector.js';

export const workloadBatch: readonly Collector[] = [];
