// perf counters that stay open from one collection to the next.
import { describeError, errorCode } from '../../host/errors.js';
import type { Host } from '../../host/host.js';
import { openPerfCounter, type PerfCounter, type PerfEvent } from '../../host/perf-event.js';
import { readAttribute, readNumber } from '../parse/attributes.js';
import { parseCpuList } from './cpu-list.js';

/** PERF_TYPE_* of linux/perf_event.h. */
export const EVENT_TYPES = { hardware: 0, software: 1, tracepoint: 2, cache: 3 };

/** An event, or a tracepoint's folder such as `sched/sched_switch`. */
export type Counted = PerfEvent | string;

export function readOnlineCpus(host: Host): readonly number[] {
  return readAttribute(host, '/sys/devices/system/cpu/online', parseCpuList) ?? [];
}

/** Each counter is opened when it is first asked for, and only then. */
export class PerfCounters {
  private readonly byEvent = new Map<Counted, Map<number, PerfCounter | string | undefined>>();

  read(host: Host, event: Counted, cpu: number): number | undefined {
    const byCpu = this.byEvent.get(event) ?? new Map<number, PerfCounter | string | undefined>();
    this.byEvent.set(event, byCpu);
    if (!byCpu.has(cpu)) byCpu.set(cpu, open(host, event, cpu));
    const counter = byCpu.get(cpu);
    if (typeof counter !== 'string') return counter?.read();
    host.lack(counter);
    return undefined;
  }

  /** The kernel does not restart a counter whose CPU has been offline, so those of other CPUs than these are closed. */
  keepOnly(cpus: readonly number[]): void {
    for (const byCpu of this.byEvent.values()) {
      for (const [cpu, counter] of byCpu) {
        if (cpus.includes(cpu)) continue;
        if (typeof counter === 'object') counter.close();
        byCpu.delete(cpu);
      }
    }
  }
}

/** A text says what is lacking. */
function open(host: Host, counted: Counted, cpu: number): PerfCounter | string | undefined {
  const idPath = typeof counted === 'string' ? `/sys/kernel/tracing/events/${counted}/id` : '';
  const event =
    typeof counted === 'string' ? { type: EVENT_TYPES.tracepoint, config: readNumber(host, idPath) ?? -1 } : counted;
  if (event.config < 0) return `to read ${idPath}`;
  try {
    return openPerfCounter(event, cpu);
  } catch (error) {
    const code = errorCode(error) ?? '';
    if (['EACCES', 'EPERM'].includes(code)) return 'CAP_PERFMON, and a sandbox that allows perf_event_open';
    // Few CPUs count every kind of event, and most virtual machines count none.
    if (['ENOENT', 'ENOTSUP', 'EINVAL', 'ENODEV'].includes(code)) return undefined;
    return `perf_event_open, which says: ${describeError(error)}`;
  }
}
