import type { CpuSeconds } from './proc-stat.js';

/** A fall of idle time this large is no accounting jitter: the CPU was replugged, or the machine restored. */
const RESET_SECONDS = 3;

/** A time that stays this far below its highest value for this many readings shows that the highest was wrong. */
const GLITCH = { seconds: 60, readings: 3 };

interface Held {
  readonly seconds: CpuSeconds;
  readonly readingsFarBelow: number;
}

/** The kernel's CPU times can step back a little, iowait above all. To Prometheus that would look like a reset. */
export class SteadyCpuClock {
  private previous: ReadonlyMap<number, Held> = new Map();

  /** Holds each time at its highest value so far. A CPU that has gone offline is forgotten. */
  advance(cpus: ReadonlyMap<number, CpuSeconds>): ReadonlyMap<number, CpuSeconds> {
    const [all, steady] = [new Map<number, Held>(), new Map<number, CpuSeconds>()];
    cpus.forEach((seconds, cpu) => {
      const held = hold(seconds, this.previous.get(cpu));
      all.set(cpu, held);
      steady.set(cpu, held.seconds);
    });
    this.previous = all;
    return steady;
  }
}

function hold(now: CpuSeconds, before: Held | undefined): Held {
  // In hundredths, so that a fall of exactly the limit is not lost to rounding.
  const idleFall = Math.round(((before?.seconds.idle ?? 0) - (now.idle ?? 0)) * 100) / 100;
  let [seconds, readingsFarBelow] = [now, 0];
  if (before === undefined || idleFall >= RESET_SECONDS) return { seconds, readingsFarBelow };
  for (const mode of Object.keys(now) as (keyof CpuSeconds)[]) {
    const fall = (before.seconds[mode] ?? 0) - (now[mode] ?? Infinity);
    if (fall >= GLITCH.seconds) readingsFarBelow = before.readingsFarBelow + 1;
    const wasGlitch = fall >= GLITCH.seconds && readingsFarBelow >= GLITCH.readings;
    if (fall > 0 && !wasGlitch) seconds = { ...seconds, [mode]: before.seconds[mode] };
  }
  return { seconds, readingsFarBelow: readingsFarBelow % GLITCH.readings };
}
