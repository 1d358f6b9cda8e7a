import type { Host } from '../../host/host.js';
import { matchLines } from '../parse/table.js';

export type UdevProperties = ReadonlyMap<string, string>;

/** The `E:KEY=value` lines of a record in udev's database. */
function parseUdevRecord(text: string): UdevProperties {
  return new Map(matchLines(text, /^E:([^=]+)=(.*)/s).map(([, key = '', value = '']) => [key, value]));
}

/** `id` is `b8:0` for a block device, or `+subsystem:name`. Empty on a host without udev. */
export function readUdevProperties(host: Host, id: string): UdevProperties {
  return parseUdevRecord(host.read(`/run/udev/data/${id}`) ?? '');
}
