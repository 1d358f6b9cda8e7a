#!/usr/bin/env node
// CommonJS, because loading an ES module starts libuv's thread pool, and its size is fixed from then on.
// A call on a hung mount holds a thread for good; the default of four would soon all be held.
process.env.UV_THREADPOOL_SIZE ??= '64';

void import('./cli/main.js').then(({ main }) => main());
