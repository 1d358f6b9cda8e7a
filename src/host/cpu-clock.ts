import { libcBinding, LONG_BYTES } from './libc.js';

const clockGettime = libcBinding(
  (library) => library.func('int clock_gettime(int, void *)') as (clock: number, time: ArrayBufferView) => number,
);
const timespec = LONG_BYTES === 8 ? new BigInt64Array(2) : new Int32Array(2);

/**
 * A number that changes whenever any thread of a process runs. The PID must be of this process's namespace. Undefined
 * where it has gone, or libc cannot be called.
 */
export function cpuClockOf(pid: number): number | undefined {
  // What clock_getcpuclockid(3) gives: the process's CPUCLOCK_SCHED, in nanoseconds.
  if (clockGettime()?.((~pid << 3) | 2, timespec) !== 0) return undefined;
  return Number(timespec[0]) * 1e9 + Number(timespec[1]);
}
