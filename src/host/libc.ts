// C library calls that Node lacks, through the optional package koffi. Without it, each of them is undefined.
import onDemand from '../dependencies/on-demand.cjs';
import { errorMessage } from '../text/quote.js';

export type Koffi = ReturnType<typeof onDemand.koffi>;
export type Library = ReturnType<Koffi['load']>;

interface Libc {
  readonly koffi: Koffi;
  readonly library: Library;
}

let loaded: Libc | Error | undefined;

function loadLibc(): Libc | Error {
  if (process.platform !== 'linux') return new Error('this is not Linux');
  try {
    const koffi = onDemand.koffi();
    // No file name: the symbols that the process already has, whether they come from glibc or musl.
    return { koffi, library: koffi.load(null) };
  } catch (error) {
    return new Error(`koffi cannot be loaded: ${errorMessage(error).split('\n', 1).join()}`);
  }
}

/** Why no C function can be called. Undefined where they can. */
export function libcProblem(): string | undefined {
  loaded ??= loadLibc();
  return loaded instanceof Error ? loaded.message : undefined;
}

/** Binds a C function on first use. The result is undefined where koffi or the symbol is missing. */
export function libcBinding<T>(bind: (library: Library, koffi: Koffi) => T): () => T | undefined {
  let binding: { value: T | undefined } | undefined;
  const tryToBind = (): T | undefined => {
    loaded ??= loadLibc();
    try {
      return loaded instanceof Error ? undefined : bind(loaded.library, loaded.koffi);
    } catch {
      return undefined;
    }
  };
  return () => (binding ??= { value: tryToBind() }).value;
}

/** Bytes in a C `long`. */
export const LONG_BYTES = ['arm', 'ia32', 'mips', 'mipsel', 'ppc', 's390'].includes(process.arch) ? 4 : 8;

const getPageSize = libcBinding((library) => library.func('int getpagesize()') as () => number);
const exitAtOnce = libcBinding((library) => library.func('void _exit(int)') as (status: number) => void);

const mallopt = libcBinding(
  (library) => library.func('int mallopt(int, int)') as (name: number, value: number) => number,
);
const M_TRIM_THRESHOLD = -1;
const M_ARENA_MAX = -8;

/** glibc gives threads heaps of their own, and raises the size above which it returns free memory. This stops both. */
export function keepMallocSmall(): void {
  mallopt()?.(M_ARENA_MAX, 1);
  mallopt()?.(M_TRIM_THRESHOLD, 256 * 1024);
}

export function libcPageSizeBytes(): number | undefined {
  return getPageSize()?.();
}

/** Ends the process without joining its threads. Returns only where libc cannot be called. */
export function exitWithoutCleanup(status: number): void {
  exitAtOnce()?.(status);
}
