import type { Host } from '../../host/host.js';
import { pageSizeBytes } from '../../host/own-process.js';

export interface ZoneSection {
  readonly node: number;
  readonly zone: string;
  /** By the kernel's keys, mostly in pages. A node's own counts stand in its first zone that has memory. */
  readonly counts: Map<string, number>;
  /** Pages that are kept from allocations which could have used each zone, in the order of the zones. */
  protection: readonly number[];
}

export interface MemoryZone {
  readonly node: number;
  readonly zone: string;
  readonly managedBytes: number | undefined;
  readonly freeBytes: number | undefined;
  readonly watermarkBytes: Readonly<Record<'min' | 'low' | 'high', number | undefined>>;
}

/** It passes over the six lines for each CPU in a zone, whose keys end in a colon. */
const WANTED_LINE =
  /^(?:Node (\d+), zone +(\S+)\n| +(pages free|[a-z]\w*) +(\d{1,20})\n| +protection: \(([\d, ]+)\))/gm;

function parseZoneinfo(text: string): ZoneSection[] {
  const sections: ZoneSection[] = [];
  for (const [, node, zone, key = '', value, protection] of text.matchAll(WANTED_LINE)) {
    const section = sections.at(-1);
    if (zone !== undefined) sections.push({ node: Number(node), zone, counts: new Map(), protection: [] });
    else if (protection === undefined) section?.counts.set(key, Number(value));
    else if (section !== undefined) section.protection = protection.split(',').map(Number).filter(Number.isFinite);
  }
  return sections;
}

/** The file grows with CPUs times zones, and the kernel holds each zone's lock while it prints it. */
export function readZoneSections(host: Host): readonly ZoneSection[] {
  return host.parse('/proc/zoneinfo', parseZoneinfo) ?? [];
}

/** Without the zones that have no memory. */
export function readMemoryZones(host: Host): MemoryZone[] {
  return readZoneSections(host)
    .filter(({ counts }) => counts.get('managed') !== 0)
    .map(({ node, zone, counts }) => {
      const bytes = (key: string): number | undefined => {
        const pages = counts.get(key);
        return pages === undefined ? undefined : pages * pageSizeBytes();
      };
      const watermarkBytes = { min: bytes('min'), low: bytes('low'), high: bytes('high') };
      return { node, zone, managedBytes: bytes('managed'), freeBytes: bytes('pages free'), watermarkBytes };
    });
}
