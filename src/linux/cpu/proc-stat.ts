import type { Fault, Host } from '../../host/host.js';
import { portableBootTimeSeconds, portableCpus } from '../../host/portable.js';
import { badLine, columns, completeLines, splitFields } from '../parse/table.js';
import { decimal, ticks } from '../parse/values.js';

const cpuColumns = columns(
  {
    user: ticks,
    nice: ticks,
    system: ticks,
    idle: ticks,
    iowait: ticks,
    irq: ticks,
    softirq: ticks,
    steal: ticks,
    guestUser: ticks,
    guestNice: ticks,
  },
  { required: 4 },
);

/** Seconds in each mode. Guest time is also counted in `user` and `nice`. */
export type CpuSeconds = NonNullable<ReturnType<typeof cpuColumns>>;

const TOTALS = {
  intr: 'interrupts',
  ctxt: 'contextSwitches',
  btime: 'bootTimeSeconds',
  processes: 'forks',
  procs_running: 'runningTasks',
  procs_blocked: 'blockedTasks',
} as const;

const SOFTIRQ_VECTORS = 'hi timer net_tx net_rx block block_iopoll tasklet sched hrtimer rcu'.split(' ');

type Totals = Record<(typeof TOTALS)[keyof typeof TOTALS], number | undefined>;

const NO_TOTALS = Object.fromEntries(Object.values(TOTALS).map((name) => [name, undefined])) as Totals;

export interface KernelStat extends Readonly<Totals> {
  /** The online CPUs, by number. */
  readonly cpus: ReadonlyMap<number, CpuSeconds>;
  readonly softirqs: ReadonlyMap<string, number | undefined>;
}

function parseStat(text: string, fault: Fault): KernelStat {
  const totals = { ...NO_TOTALS };
  const cpus = new Map<number, CpuSeconds>();
  const softirqs = new Map<string, number | undefined>();
  for (const line of completeLines(text, fault)) {
    // After its total, the intr line has a column for every possible interrupt.
    const fields = line.startsWith('intr ') ? line.split(' ', 2) : splitFields(line);
    const [key = ''] = fields;
    if (/^cpu\d+$/.test(key)) {
      const seconds = cpuColumns(fields, 1);
      if (seconds === undefined) fault(badLine(line));
      else cpus.set(Number(key.slice('cpu'.length)), seconds);
    } else if (key === 'softirq') {
      SOFTIRQ_VECTORS.forEach((vector, index) => softirqs.set(vector, decimal(fields[index + 2])));
    } else if (Object.hasOwn(TOTALS, key)) {
      const value = decimal(fields[1]);
      if (value === undefined) fault(badLine(line));
      totals[TOTALS[key as keyof typeof TOTALS]] = value;
    }
  }
  return Object.assign(totals, { cpus, softirqs });
}

export function readStat(host: Host): KernelStat | undefined {
  if (host.platform !== 'linux') return standInStat(host);
  return host.parse('/proc/stat', parseStat);
}

const NO_TIMES: CpuSeconds = {
  user: undefined,
  nice: undefined,
  system: undefined,
  idle: undefined,
  irq: undefined,
  iowait: undefined,
  softirq: undefined,
  steal: undefined,
  guestUser: undefined,
  guestNice: undefined,
};

/** Off Linux, from what Node.js knows. */
function standInStat(host: Host): KernelStat {
  return {
    cpus: new Map(portableCpus(host.platform).map(({ seconds }, cpu) => [cpu, { ...NO_TIMES, ...seconds }])),
    // Worked out once: to an alert, any change of it is a reboot.
    bootTimeSeconds: host.inventory(portableBootTimeSeconds, { maxAgeMillis: Infinity }),
    interrupts: undefined,
    contextSwitches: undefined,
    forks: undefined,
    runningTasks: undefined,
    blockedTasks: undefined,
    softirqs: new Map(),
  };
}
