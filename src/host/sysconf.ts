import { libcBinding } from './libc.js';

const bindSysconf = libcBinding((library) => library.func('long sysconf(int)') as (name: number) => number | bigint);

/** Undefined where libc cannot be called, does not know the constant, or sets no limit. */
export function sysconf(constant: number): number | undefined {
  const value = Number(bindSysconf()?.(constant) ?? -1);
  return value === -1 ? undefined : value;
}
