import type { Host } from '../../host/host.js';
import { pageSizeBytes } from '../../host/own-process.js';
import { times } from '../parse/values.js';

export interface MemoryZone {
  readonly node: number;
  readonly zone: string;
  readonly managedBytes: number | undefined;
  readonly freeBytes: number | undefined;
  readonly watermarkBytes: Readonly<Record<'min' | 'low' | 'high', number | undefined>>;
}

/** The lines that are wanted, among a hundred for each zone and six for each CPU in it. A CPU's `high:` has a colon. */
const WANTED_LINE = /^(?:Node (\d+), zone +(\S+)| +(pages free|min|low|high|managed) +(\d+))\n/gm;

/** Without the zones that have no memory. */
function parseZoneinfo(text: string): MemoryZone[] {
  const sections: { node: number; zone: string; bytes: Map<string, number | undefined> }[] = [];
  const pages = times(pageSizeBytes());
  for (const [, node, zone, key = '', value] of text.matchAll(WANTED_LINE)) {
    if (zone === undefined) sections.at(-1)?.bytes.set(key, pages(value));
    else sections.push({ node: Number(node), zone, bytes: new Map() });
  }
  return sections
    .filter(({ bytes }) => bytes.get('managed') !== 0)
    .map(({ node, zone, bytes }) => ({
      node,
      zone,
      managedBytes: bytes.get('managed'),
      freeBytes: bytes.get('pages free'),
      watermarkBytes: { min: bytes.get('min'), low: bytes.get('low'), high: bytes.get('high') },
    }));
}

/** The file grows with CPUs times zones, and the kernel holds each zone's lock while it prints it. */
export function readMemoryZones(host: Host): MemoryZone[] {
  return parseZoneinfo(host.read('/proc/zoneinfo') ?? '');
}
