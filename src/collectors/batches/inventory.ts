import type { Collector } from '../../metrics/collector.js';
import { site } from '../site.js';

export const inventoryBatch: readonly Collector[] = [site];
