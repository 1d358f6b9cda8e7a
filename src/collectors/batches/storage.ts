import type { Collector } from '../../metrics/collector.js';
import { swap } from '../swap.js';

export const storageBatch: readonly Collector[] = [swap];
