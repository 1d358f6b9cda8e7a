import type { Collector } from '../../metrics/collector.js';
import { textfile } from '../textfile.js';

export const compatBatch: readonly Collector[] = [textfile];
