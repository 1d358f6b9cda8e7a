import type { Collector } from '../../metrics/collector.js';
import { processGroups } from '../process-groups.js';
import { processes } from '../processes.js';
import { services } from '../services.js';

export const workloadBatch: readonly Collector[] = [processGroups, processes, services];
