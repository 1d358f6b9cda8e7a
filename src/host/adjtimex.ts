import { libcBinding, LONG_BYTES } from './libc.js';

/** Room for `struct timex` in every C library. */
const TIMEX_BYTES = 256;

/** The members of `struct timex`, in order. Alignment gives each, int or long, the room of one long. */
const MEMBERS = [
  'modes',
  'offset',
  'freq',
  'maxerror',
  'esterror',
  'status',
  'constant',
  'precision',
  'tolerance',
  'tv_sec',
  'tv_usec',
  'tick',
  'ppsfreq',
  'jitter',
  'shift',
  'stabil',
  'jitcnt',
  'calcnt',
  'errcnt',
  'stbcnt',
  'tai',
] as const;
const INT_MEMBERS: ReadonlySet<string> = new Set(['modes', 'status', 'shift', 'tai']);

export type Timex = Readonly<Record<(typeof MEMBERS)[number], number>>;

export function decodeTimex(struct: ArrayBuffer, longBytes: number): Timex {
  const ints = new Int32Array(struct);
  const longs = longBytes === 8 ? new BigInt64Array(struct) : ints;
  const timex: Record<string, number> = {};
  MEMBERS.forEach((name, slot) => {
    timex[name] = Number(INT_MEMBERS.has(name) ? ints[(slot * longBytes) / 4] : longs[slot]);
  });
  return timex as Timex;
}

// On 32-bit hosts the plain symbol keeps the layout with 32-bit times, in glibc and in musl.
const bindAdjtimex = libcBinding((library) => library.func('int adjtimex(void *)') as (struct: Uint8Array) => number);

const struct = new Uint8Array(TIMEX_BYTES);

/** The clock's state code and parameters. Undefined where libc cannot be called or a sandbox refuses the call. */
export function queryAdjtimex(): { readonly state: number; readonly timex: Timex } | undefined {
  // With `modes` at 0 the call changes nothing and needs no privilege.
  const state = bindAdjtimex()?.(struct.fill(0)) ?? -1;
  return state < 0 ? undefined : { state, timex: decodeTimex(struct.buffer, LONG_BYTES) };
}
