import { sum } from '../../facts/sum.js';
import { remembered } from '../../facts/remembered.js';
import type { Reading } from './reading.js';
import type { Point } from './stream.js';
import { measure, pointsBy, type Measure } from './table.js';

type SecondsByMode = Record<string, number>;

export interface CpuMeasures {
  /** By `mode`, and by `cpu` where CPUs are kept apart. */
  readonly time: Measure;
  readonly utilization: Measure;
}

/** The measures that compare a reading with the one before. */
export function createCpuMeasures(isPerCpu: boolean): CpuMeasures {
  const clock = new CpuClock(isPerCpu);
  const at = remembered((reading: Reading) => clock.advance(secondsByCpu(reading)));
  return {
    time: measure('CPU time in each mode.', (reading) => at(reading).time),
    utilization: measure('Share of CPU time since the last reading.', (reading) => at(reading).utilization),
  };
}

class CpuClock {
  private byCpu = new Map<string, SecondsByMode>();
  /** Advanced by each CPU's increases. A plain sum would fall when a CPU goes offline, and look like a reset. */
  private hostTotal: SecondsByMode | undefined;

  constructor(private readonly isPerCpu: boolean) {}

  advance(byCpu: Map<string, SecondsByMode>): { time: Point[]; utilization: Point[] } {
    if (byCpu.size === 0) return { time: [], utilization: [] };
    const increases = new Map([...byCpu].map(([cpu, seconds]) => [cpu, increase(this.byCpu.get(cpu), seconds)]));
    this.byCpu = byCpu;
    if (this.isPerCpu) {
      return {
        time: [...byCpu].flatMap(([cpu, seconds]) => pointsBy('mode', seconds, { cpu })),
        utilization: [...increases].flatMap(([cpu, seconds]) => pointsBy('mode', shares(seconds), { cpu })),
      };
    }
    const hostIncrease = total(increases.values());
    this.hostTotal = total(this.hostTotal === undefined ? byCpu.values() : [this.hostTotal, hostIncrease]);
    return { time: pointsBy('mode', this.hostTotal), utilization: pointsBy('mode', shares(hostIncrease)) };
  }
}

function secondsByCpu(reading: Reading): Map<string, SecondsByMode> {
  const byCpu = new Map<string, SecondsByMode>();
  for (const { labels, value } of reading.samples('node_cpu_seconds_total')) {
    const { cpu = '', mode = '' } = labels;
    const seconds = byCpu.get(cpu) ?? {};
    seconds[mode] = value;
    byCpu.set(cpu, seconds);
  }
  return byCpu;
}

function mapModes(seconds: SecondsByMode, convert: (value: number, mode: string) => number): SecondsByMode {
  return Object.fromEntries(Object.entries(seconds).map(([mode, value]) => [mode, convert(value, mode)]));
}

/** Nothing for a CPU that is new, or whose clock was reset. */
function increase(before: SecondsByMode | undefined, now: SecondsByMode): SecondsByMode {
  return mapModes(now, (value, mode) => Math.max(0, value - (before?.[mode] ?? value)));
}

function total(parts: Iterable<SecondsByMode>): SecondsByMode {
  const all: SecondsByMode = {};
  for (const part of parts) for (const [mode, value] of Object.entries(part)) all[mode] = (all[mode] ?? 0) + value;
  // Whole microseconds, so that rounding errors do not pile up over months.
  return mapModes(all, (value) => Math.round(value * 1e6) / 1e6);
}

function shares(seconds: SecondsByMode): SecondsByMode {
  const elapsed = sum(Object.values(seconds), (value) => value);
  return elapsed > 0 ? mapModes(seconds, (value) => value / elapsed) : {};
}
