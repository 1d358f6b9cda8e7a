import type { Collector } from '../../metrics/collector.js';

export const kernelBatch: readonly Collector[] = [];
