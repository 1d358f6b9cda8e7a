// Measures of memory and paging. A missing field is NaN here, so that whatever is computed from it gives no point.
import type { Reading } from './reading.js';
import { families, measure, point, pointsBy, scaled, type Measure } from './table.js';

/** A field of /proc/meminfo. */
type Field = (name: string) => number;
export type States = (bytes: Field) => Readonly<Record<string, number>>;

function bytesIn(reading: Reading): Field {
  return (name) => reading.value(`node_memory_${name}_bytes`) ?? NaN;
}

export function memoryUsage(description: string, states: States): Measure {
  return measure(description, (reading) => pointsBy('state', states(bytesIn(reading))));
}

export function memoryUtilization(states: States): Measure {
  const description = 'Share of memory in each state.';
  return measure(description, (reading) =>
    scaled(memoryUsage(description, states), 1 / bytesIn(reading)('MemTotal')).read(reading),
  );
}

/** As `free` counts them. Kernels before 3.14 have no MemAvailable. */
export function mainStates(bytes: Field): Record<'used' | 'free' | 'cached', number> {
  const [free, cached] = [bytes('MemFree'), bytes('Cached') + (bytes('SReclaimable') || 0)];
  const available = Number.isNaN(bytes('MemAvailable')) ? free + cached : bytes('MemAvailable');
  // In a container the total may be its own and the available memory the host's. `free` then goes by what is free.
  const total = bytes('MemTotal');
  return { used: Math.max(0, total - (available > total ? free : available)), free, cached };
}

function usedAndFree(description: string, isShare: boolean, read: (reading: Reading) => Pool[]): Measure {
  return measure(description, (reading) =>
    read(reading).flatMap(({ size, used, attributes }) => {
      const whole = isShare ? size : 1;
      const inUse = Math.min(Math.max(0, used), size);
      return pointsBy('state', { used: inUse / whole, free: (size - inUse) / whole }, attributes);
    }),
  );
}

interface Pool {
  readonly size: number;
  readonly used: number;
  readonly attributes?: Record<string, string>;
}

function hugePagePools(reading: Reading): Pool[] {
  const size = reading.value('node_memory_HugePages_Total') ?? NaN;
  return [{ size, used: size - (reading.value('node_memory_HugePages_Free') ?? NaN) }];
}

function swapAreas(reading: Reading): Pool[] {
  const used = reading.valuesBy('device', 'node_swap_used_bytes');
  return reading.samples('node_swap_size_bytes').map(({ labels: { device = '' }, value }) => {
    return { size: value, used: used.get(device) ?? NaN, attributes: { device } };
  });
}

export const hugePageUsage = usedAndFree('Huge pages in each state.', false, hugePagePools);
export const hugePageUtilization = usedAndFree('Share of huge pages in each state.', true, hugePagePools);
export const swapUsage = usedAndFree('Swap space in each state.', false, swapAreas);
export const swapUtilization = usedAndFree('Share of swap space in each state.', true, swapAreas);

export const pageFaults = measure('Page faults.', (reading) => {
  const major = reading.value('node_vmstat_pgmajfault') ?? NaN;
  return pointsBy('type', { major, minor: Math.max(0, (reading.value('node_vmstat_pgfault') ?? NaN) - major) });
});

const PAGING = 'Paging to and from swap (major), and all block I/O (minor).';
const pagingByType = Object.entries({
  major: families(PAGING, 'direction', { in: 'node_vmstat_pswpin', out: 'node_vmstat_pswpout' }),
  minor: families(PAGING, 'direction', { in: 'node_vmstat_pgpgin', out: 'node_vmstat_pgpgout' }),
});

export const pagingOperations = measure(PAGING, (reading) =>
  pagingByType.flatMap(([type, { read }]) =>
    read(reading).flatMap(({ attributes, value }) => point(value, { ...attributes, type })),
  ),
);
