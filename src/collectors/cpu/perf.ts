import { listFlag, switchFlag, valueFlag } from '../../config/flag.js';
import type { Settings } from '../../config/settings.js';
import { UsageError } from '../../config/usage-error.js';
import { EVENT_TYPES, PerfCounters, readOnlineCpus, type Counted } from '../../linux/cpu/perf.js';
import { defineCollector, type Collect } from '../../metrics/collector.js';
import { counter, template, type Metric } from '../../metrics/metric.js';
import { quote } from '../../text/quote.js';

const CACHES = { l1d: 0, l1i: 1, lastLevel: 2, dataTlb: 3, instructionTlb: 4, branchPredictor: 5 };
const [WRITE, MISS] = [1 << 8, 1 << 16];

/** node_exporter's name for each event, the kernel's number, the metric, and what it counts. Its "hits" are all accesses. */
const EVENTS = {
  hardware: [
    ['CpuCycles', 0, 'cpucycles', 'Clock cycles'],
    ['CpuInstr', 1, 'instructions', 'Retired instructions'],
    ['CacheRef', 2, 'cache_refs', 'Cache accesses'],
    ['CacheMisses', 3, 'cache_misses', 'Cache misses'],
    ['BranchInstr', 4, 'branch_instructions', 'Retired branches'],
    ['BranchMisses', 5, 'branch_misses', 'Mispredicted branches'],
    ['StalledCyclesFrontend', 7, 'stalled_cycles_frontend', 'Cycles stalled at issue'],
    ['StalledCyclesBackend', 8, 'stalled_cycles_backend', 'Cycles stalled at retirement'],
    ['RefCpuCycles', 9, 'ref_cpucycles', 'Cycles of the reference clock'],
  ],
  software: [
    ['PageFault', 2, 'page_faults', 'Page faults'],
    ['ContextSwitch', 3, 'context_switches', 'Context switches'],
    ['CpuMigration', 4, 'cpu_migrations', 'Tasks that moved to the CPU'],
    ['MinorFault', 5, 'minor_faults', 'Page faults that needed no I/O'],
    ['MajorFault', 6, 'major_faults', 'Page faults that needed I/O'],
  ],
  cache: [
    ['L1DataReadHit', CACHES.l1d, 'cache_l1d_read_hits', 'Reads of the L1 data cache'],
    ['L1DataReadMiss', CACHES.l1d | MISS, 'cache_l1d_read_misses', 'Missed reads of the L1 data cache'],
    ['L1DataWriteHit', CACHES.l1d | WRITE, 'cache_l1d_write_hits', 'Writes to the L1 data cache'],
    ['L1InstrReadMiss', CACHES.l1i | MISS, 'cache_l1_instr_read_misses', 'Missed reads of the L1 instruction cache'],
    ['LLReadHit', CACHES.lastLevel, 'cache_ll_read_hits', 'Reads of the last-level cache'],
    ['LLReadMiss', CACHES.lastLevel | MISS, 'cache_ll_read_misses', 'Missed reads of the last-level cache'],
    ['LLWriteHit', CACHES.lastLevel | WRITE, 'cache_ll_write_hits', 'Writes to the last-level cache'],
    ['LLWriteMiss', CACHES.lastLevel | WRITE | MISS, 'cache_ll_write_misses', 'Missed writes to the last-level cache'],
    ['DataTLBReadHit', CACHES.dataTlb, 'cache_tlb_data_read_hits', 'Reads through the data TLB'],
    ['DataTLBReadMiss', CACHES.dataTlb | MISS, 'cache_tlb_data_read_misses', 'Reads that missed the data TLB'],
    ['DataTLBWriteHit', CACHES.dataTlb | WRITE, 'cache_tlb_data_write_hits', 'Writes through the data TLB'],
    [
      'DataTLBWriteMiss',
      CACHES.dataTlb | WRITE | MISS,
      'cache_tlb_data_write_misses',
      'Writes that missed the data TLB',
    ],
    ['InstrTLBReadHit', CACHES.instructionTlb, 'cache_tlb_instr_read_hits', 'Fetches through the instruction TLB'],
    ['InstrTLBReadMiss', CACHES.instructionTlb | MISS, 'cache_tlb_instr_read_misses', 'Fetches that missed that TLB'],
    ['BPUReadHit', CACHES.branchPredictor, 'cache_bpu_read_hits', 'Look-ups in the branch predictor'],
    ['BPUReadMiss', CACHES.branchPredictor | MISS, 'cache_bpu_read_misses', 'Misses of the branch predictor'],
  ],
} as const;

const KINDS = (['hardware', 'software', 'cache'] as const).map((kind) => ({
  offFlag: switchFlag(`collector.perf.disable-${kind}-profilers`, `Count no ${kind} events.`),
  onlyFlag: listFlag(
    `collector.perf.${kind}-profilers`,
    `Count only these ${kind} events, such as ${EVENTS[kind][0][0]}.`,
    String,
    {
      placeholder: 'NAME',
    },
  ),
  events: EVENTS[kind].map(([name, config, metricName, counted]) => ({
    name,
    event: { type: EVENT_TYPES[kind], config },
    metric: counter(`node_perf_${metricName}_total`, `${counted}, since counting began.`, ['cpu']),
  })),
}));
const tracepointHits = template(counter('node_perf_<tracepoint>', 'Hits of the tracepoint <tracepoint>.', ['cpu']));

const tracepointFlag = listFlag('collector.perf.tracepoint', 'Count the hits of this tracepoint.', String, {
  placeholder: 'SUBSYSTEM:EVENT',
});
const cpusFlag = valueFlag('collector.perf.cpus', 'Count only on these CPUs, such as 0,4-7,8-15:2.', parseCpuRanges, {
  placeholder: 'LIST',
});

/** The test for a CPU's number. After a colon comes a range's stride. */
function parseCpuRanges(text: string): (cpu: number) => boolean {
  if (text === '') return () => true;
  const ranges = text.split(',').map((range) => {
    const [, first, last = first, stride = 1] = /^(\d+)(?:-(\d+)(?::([1-9]\d*))?)?$/.exec(range) ?? [];
    if (first === undefined) throw new Error(`expected a CPU or a range of them, not ${quote(range)}`);
    return { first: Number(first), last: Number(last), stride: Number(stride) };
  });
  return (cpu) => ranges.some(({ first, last, stride }) => cpu >= first && cpu <= last && (cpu - first) % stride === 0);
}

function chooseEvents(settings: Settings): { readonly event: Counted; readonly metric: Metric<readonly ['cpu']> }[] {
  const tracepoints = settings
    .get(tracepointFlag)
    .filter(Boolean)
    .map((text) => {
      if (!/^[\w-]+:\w+$/.test(text))
        throw new UsageError(`--${tracepointFlag.name}: expected SUBSYSTEM:EVENT, not ${quote(text)}`);
      return { event: text.replace(':', '/'), metric: tracepointHits.named(text) };
    });
  const events = KINDS.flatMap(({ offFlag, onlyFlag, events: all }) => {
    const only = settings.get(onlyFlag).filter(Boolean);
    const unknown = only.find((wanted) => !all.some(({ name }) => name === wanted));
    if (unknown !== undefined)
      throw new UsageError(
        `--${onlyFlag.name}: ${quote(unknown)} is none of ${all.map(({ name }) => name).join(', ')}`,
      );
    return settings.get(offFlag) ? [] : all.filter(({ name }) => only.length === 0 || only.includes(name));
  });
  return [...events, ...tracepoints];
}

export const perf = defineCollector({
  name: 'perf',
  summary: 'Hardware and software perf events and tracepoints, by CPU. It needs CAP_PERFMON.',
  optIn: true,
  needsNativeCallsFor: 'node_perf_*',
  metrics: [...KINDS.flatMap(({ events }) => events.map(({ metric }) => metric)), tracepointHits],
  flags: [cpusFlag, tracepointFlag, ...KINDS.flatMap(({ offFlag, onlyFlag }) => [offFlag, onlyFlag])],
  create(settings) {
    const [events, isWanted, counters] = [chooseEvents(settings), settings.get(cpusFlag), new PerfCounters()];
    const collect: Collect = (host, out) => {
      const cpus = host.isLive ? readOnlineCpus(host).filter((cpu) => isWanted?.(cpu) !== false) : [];
      counters.keepOnly(cpus);
      for (const { event, metric } of events)
        for (const cpu of cpus) out.add(metric, counters.read(host, event, cpu), cpu);
    };
    collect.close = () => counters.keepOnly([]);
    return collect;
  },
});
