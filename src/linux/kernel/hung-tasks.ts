import type { Host } from '../../host/host.js';
import { readNumber } from '../parse/attributes.js';

export function readHungTaskCount(host: Host): number | undefined {
  return readNumber(host, '/proc/sys/kernel/hung_task_detect_count');
}
