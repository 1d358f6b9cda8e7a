import type { CpuSeconds } from './proc-stat.js';

/** A fall of idle time this large is no accounting jitter: the CPU was replugged, or the machine restored. */
const RESET_SECONDS = 3;

/** The kernel's CPU times can step back a little, iowait above all. To Prometheus that would look like a reset. */
export class SteadyCpuClock {
  private previous: ReadonlyMap<number, CpuSeconds> = new Map();

  /** Holds each time at its highest value so far. A CPU that has gone offline is forgotten. */
  advance(cpus: ReadonlyMap<number, CpuSeconds>): ReadonlyMap<number, CpuSeconds> {
    const steady = new Map<number, CpuSeconds>();
    for (const [cpu, seconds] of cpus) steady.set(cpu, held(seconds, this.previous.get(cpu)));
    return (this.previous = steady);
  }
}

function held(now: CpuSeconds, before: CpuSeconds | undefined): CpuSeconds {
  // In hundredths, so that a fall of exactly the limit is not lost to rounding.
  const idleFall = Math.round(((before?.idle ?? 0) - (now.idle ?? 0)) * 100) / 100;
  if (before === undefined || idleFall >= RESET_SECONDS) return now;
  let steady = now;
  for (const mode of Object.keys(now) as (keyof CpuSeconds)[]) {
    if ((now[mode] ?? Infinity) < (before[mode] ?? 0)) steady = { ...steady, [mode]: before[mode] };
  }
  return steady;
}
