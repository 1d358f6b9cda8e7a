import type { Collector } from '../../metrics/collector.js';
import { processes } from '../processes.js';

export const workloadBatch: readonly Collector[] = [processes];
