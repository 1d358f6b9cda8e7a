// Counting one kind of event on one CPU, with perf_event_open(2).
import { closeSync, readSync } from 'node:fs';
import { systemError } from './errors.js';
import { libcBinding } from './libc.js';

/** The C library has no wrapper. Architectures that are not listed have the generic number. */
const SYSCALL_NUMBERS: Partial<Record<NodeJS.Architecture, number>> = {
  x64: 298,
  ia32: 336,
  arm: 364,
  ppc64: 319,
  s390x: 331,
};
const GENERIC_SYSCALL_NUMBER = 241;

/** PERF_ATTR_SIZE_VER0, which every kernel takes. */
const ATTRIBUTE_BYTES = 64;
const [ALL_PROCESSES, NO_GROUP, PERF_FLAG_FD_CLOEXEC] = [-1, -1, 8];

const bindOpen = libcBinding((library, koffi) => {
  const syscall = library.func('long syscall(long, void *, long, long, long, long)') as (...args: unknown[]) => number;
  const number = SYSCALL_NUMBERS[process.arch] ?? GENERIC_SYSCALL_NUMBER;
  return (struct: Uint32Array, cpu: number): number => {
    const descriptor = syscall(number, struct, ALL_PROCESSES, cpu, NO_GROUP, PERF_FLAG_FD_CLOEXEC);
    if (descriptor < 0) throw systemError(-koffi.errno());
    return descriptor;
  };
});

export interface PerfEvent {
  /** PERF_TYPE_* */
  readonly type: number;
  readonly config: number;
}

export interface PerfCounter {
  /** Since it was opened. Undefined where the kernel has no count. */
  read(): number | undefined;
  close(): void;
}

const count = new BigUint64Array(1);

/** Undefined where libc cannot be called. Throws the system's error. */
export function openPerfCounter({ type, config }: PerfEvent, cpu: number): PerfCounter | undefined {
  const struct = new Uint32Array(ATTRIBUTE_BYTES / 4);
  struct.set([type, ATTRIBUTE_BYTES]);
  new BigUint64Array(struct.buffer)[1] = BigInt(config);
  const descriptor = bindOpen()?.(struct, cpu);
  if (descriptor === undefined) return undefined;
  return {
    read: () => (readSync(descriptor, count) === count.byteLength ? Number(count[0]) : undefined),
    close: () => closeSync(descriptor),
  };
}
