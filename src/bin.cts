#!/usr/bin/env node
// CommonJS, because loading an ES module starts libuv's thread pool, and its size is fixed from then on.
// A call on a hung mount holds a thread for good; the default of four would soon all be held.
process.env.UV_THREADPOOL_SIZE ??= '96';

// Node.js 24 pools in slabs of 64 KiB, and one small buffer that lives on holds a whole slab.
Buffer.poolSize = 8192;

// Set here and not in the first line, where BusyBox's env and `node bin.cjs` would lose them.
const V8_FLAGS = [
  // V8 trades memory for throughput as if for a busy server. A scrape's garbage fits the smallest young generation.
  '--semi-space-growth-factor=1',
  '--heap-growing-percent=20',
  // In effect, never. V8 would compact the idle heap and drop code with it, for a few MiB that soon fill up again.
  `--gc-memory-reducer-start-delay-ms=${2 ** 31 - 1}`,
  // Waking other threads costs more than collecting so small a generation.
  '--no-parallel-scavenge',
  // A scrape runs most code once. The optimizing compilers would cost more CPU than they save, and 4 to 13 MiB.
  '--no-opt',
  '--no-maglev',
];
process.getBuiltinModule('node:v8').setFlagsFromString(V8_FLAGS.join(' '));

void import('./cli/main.js').then(({ main }) => main());
