import type { Readings } from '../attention/readings.js';
import type { Sample } from '../metrics/family.js';
import { humanBytes } from '../text/units.js';
import { markup, type Content } from './markup.js';
import { badge, card, facts, labelledBar, listed, plural, usageBar } from './widgets.js';

const CACHE_SUFFIXES: Readonly<Record<string, string>> = { data: 'd', instruction: 'i' };

export function processorCard(readings: Readings): Content {
  const counts = ['socket', 'core', 'thread'].flatMap((noun) => {
    const count = readings.value(`sysinfo_cpu_${noun}s`);
    return count === undefined ? [] : plural(count, noun);
  });
  const loads = [1, 5, 15].flatMap((minutes) => readings.value(`node_load${minutes}`)?.toFixed(2) ?? []);
  if (counts.length + loads.length === 0) return undefined;
  const caches = readings.all('sysinfo_cpu_cache_size_bytes').map(({ labels, value }): [string, string] => {
    const instances = readings.value('sysinfo_cpu_cache_instances', labels);
    const name = `L${labels.level ?? ''}${CACHE_SUFFIXES[labels.type ?? ''] ?? ''} cache`;
    return [name, instances === undefined ? humanBytes(value) : `${instances} × ${humanBytes(value)}`];
  });
  const models = new Set(readings.all('sysinfo_cpu_model_info').map(({ labels }) => labels.model));
  return card(
    'Processor',
    facts([['Model', [...models].join(', ')], ['Layout', counts.join(', ')], ['Load', loads.join(' · ')], ...caches]),
  );
}

export function memoryCard(readings: Readings): Content {
  const field = (name: string): number | undefined => readings.value(`node_memory_${name}_bytes`);
  const size = (name: string): string | undefined => {
    const bytes = field(name);
    return bytes === undefined ? undefined : humanBytes(bytes);
  };
  const bar = (name: string, total: number | undefined, free: number | undefined): Content =>
    total !== undefined && total > 0 && free !== undefined && usageBar(name, Math.max(0, total - free), total);
  if (field('MemTotal') === undefined) return undefined;
  return card('Memory', [
    bar('RAM', field('MemTotal'), field('MemAvailable') ?? field('MemFree')),
    bar('Swap', field('SwapTotal'), field('SwapFree')),
    facts([
      ['Available', size('MemAvailable')],
      ['Page cache', size('Cached')],
      ['Kernel slabs', size('Slab')],
      ['Swap', field('SwapTotal') === 0 && 'none'],
    ]),
  ]);
}

export function diskCard(readings: Readings): Content {
  // The list is cut short, and by name dozens of volumes or snaps' loop devices would come before any drive.
  const rank = ({ labels: { kind } }: Sample): number => (kind === 'disk' ? 0 : kind === 'loop' ? 2 : 1);
  const disks = readings.all('sysinfo_block_device_info').toSorted((a, b) => rank(a) - rank(b));
  if (disks.length === 0) return undefined;
  return card(
    'Disks',
    listed(disks, (disk) => diskMap(readings, disk)),
  );
}

interface Extent {
  readonly name: string | undefined;
  /** A mount point, or what else it is for. */
  readonly use: string | undefined;
  readonly startBytes: number;
  readonly sizeBytes: number;
  readonly usedBytes: number | undefined;
}

function partitionsOf(readings: Readings, disk: string | undefined): Extent[] {
  return readings
    .all('sysinfo_partition_info')
    .filter(({ labels }) => labels.disk === disk)
    .map(({ labels: { device, mountpoint, usage } }) => {
      const bytes = (name: string): number | undefined => readings.value(`sysinfo_partition_${name}_bytes`, { device });
      const [startBytes = 0, sizeBytes = 0, usedBytes] = ['start', 'size', 'used'].map(bytes);
      return { name: device, use: mountpoint || usage, startBytes, sizeBytes, usedBytes };
    });
}

/** The filesystem of a disk or volume that is used whole. */
function wholeUseOf(readings: Readings, disk: string | undefined, sizeBytes: number): Extent[] {
  const backing = readings.all('sysinfo_filesystem_backing_info').find(({ labels }) => labels.block_device === disk);
  if (backing === undefined) return [];
  const { mountpoint } = backing.labels;
  const [size, free] = ['size', 'free'].map((name) => readings.value(`node_filesystem_${name}_bytes`, { mountpoint }));
  const usedBytes = size === undefined || free === undefined ? undefined : size - free;
  return [{ name: disk, use: mountpoint, startBytes: 0, sizeBytes, usedBytes }];
}

/** The disk as a strip, with each partition at its place and filled as far as it is used. */
function diskMap(readings: Readings, { labels: disk }: Sample): Content {
  const diskBytes = readings.value('sysinfo_block_device_size_bytes', { device: disk.device }) ?? 0;
  const extents = [...partitionsOf(readings, disk.device), ...wholeUseOf(readings, disk.device, diskBytes)];
  const percent = (part: number, whole: number): string => (whole > 0 ? (part / whole) * 100 : 0).toFixed(2);
  const segments = extents.map(({ name, startBytes, sizeBytes, usedBytes = 0 }) => {
    const place = `left:${percent(startBytes, diskBytes)}%;width:${percent(sizeBytes, diskBytes)}%`;
    return markup`<b title="${name}" style="${place}"><i class="fine" style="width:${percent(usedBytes, sizeBytes)}%"></i></b>`;
  });
  const rows = listed(extents, ({ name, use, sizeBytes, usedBytes }) => {
    const size =
      usedBytes === undefined ? humanBytes(sizeBytes) : `${humanBytes(usedBytes)} of ${humanBytes(sizeBytes)}`;
    return markup`<div class="line part"><span>${name} <span class="dim">${use}</span></span><span class="dim">${size}</span></div>`;
  });
  const name = markup`${disk.device} <span class="dim">${disk.model || disk.kind}</span>`;
  return labelledBar(name, humanBytes(diskBytes), [markup`<div class="bar strip">${segments}</div>`, rows]);
}

export function filesystemCard(readings: Readings): Content {
  const mounts = readings.all('node_filesystem_device_error').toSorted((a, b) => b.value - a.value);
  if (mounts.length === 0) return undefined;
  const row = ({ labels }: Sample): Content => {
    const value = (name: string): number | undefined =>
      readings.value(`node_filesystem_${name}`, { mountpoint: labels.mountpoint });
    const name = markup`${labels.mountpoint} <span class="dim">${labels.fstype}${value('readonly') === 1 && ', read-only'}</span>`;
    const [size, free, available] = [value('size_bytes'), value('free_bytes'), value('avail_bytes')];
    if (size === undefined || free === undefined || available === undefined) {
      return labelledBar(name, badge('bad', labels.device_error ?? ''));
    }
    // As df counts: root's reserve is neither used nor available.
    return usageBar(name, size - free, size - free + available);
  };
  return card('Filesystems', listed(mounts, row));
}
