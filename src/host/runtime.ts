// What only the running system can say about itself, whatever the roots point at.
import { hostname, machine, release, type, version } from 'node:os';
import { libcBinding, LONG_BYTES } from './libc.js';

export function runtimeUname(): Record<'sysname' | 'nodename' | 'release' | 'version' | 'machine', string> {
  return { sysname: type(), nodename: hostname(), release: release(), version: version(), machine: machine() };
}

export interface TimeZone {
  /** Such as CET, or +04 where the zone has no letters. */
  readonly abbreviation: string;
  readonly offsetSeconds: number;
}

const formatLocalTime = libcBinding((library) => {
  const localtime = library.func('void localtime_r(const void *time, void *fields)');
  const strftime = library.func('size_t strftime(void *text, size_t size, const char *format, const void *fields)');
  // One array serves a time_t of either width, on every little-endian machine and on all with 64 bits.
  const [time, fields, text] = [new BigInt64Array(1), Buffer.alloc(16 * LONG_BYTES), Buffer.alloc(64)];
  return (unixSeconds: number, format: string): string => {
    time[0] = BigInt(unixSeconds);
    localtime(time, fields);
    return text.toString('latin1', 0, Number(strftime(text, text.length, format, fields)));
  };
});

/** From libc where it can be called: JavaScript knows no abbreviations, and its time zone data costs memory. */
export function timeZoneAt(unixMillis: number): TimeZone {
  const formatted = formatLocalTime()?.(Math.floor(unixMillis / 1000), '%z %Z') ?? new Date(unixMillis).toTimeString();
  const [, sign = '+', hours = '00', minutes = '00', name] = /([+-])(\d\d)(\d\d) ([\w+-]+)?/.exec(formatted) ?? [];
  const offsetSeconds = (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
  return { abbreviation: name ?? (offsetSeconds === 0 ? 'UTC' : sign + hours + minutes), offsetSeconds };
}
