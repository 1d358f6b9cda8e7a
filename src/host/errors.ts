import { constants } from 'node:os';
import { getSystemErrorMap } from 'node:util';
import { errorMessage } from '../text/quote.js';

// Besides a missing file: no permission, a process or device that has just gone, and the codes with which drivers say
// "this attribute has no value now". Node calls the kernel's internal ENOTSUPP (524) UNKNOWN.
const ABSENT_CODES = new Set(
  'ENOENT ENOTDIR EISDIR EACCES EPERM ESRCH ENODEV ENXIO EINVAL ENOTSUP ENODATA EAGAIN ENOSYS UNKNOWN'.split(' '),
);

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}

/** True where the error means "not on this host" rather than "broken". */
export function meansAbsent(error: unknown): boolean {
  return ABSENT_CODES.has(errorCode(error) ?? '');
}

const SENSOR_PATH = /^\/sys\/class\/(?:hwmon|thermal|power_supply|powercap)\//;
const { EIO, EBUSY, ETIMEDOUT } = constants.errno;
const EREMOTEIO = 121;

/** A sensor that is not wired, asleep or on an empty bay answers each read with an error of its bus. That is normal. */
export function meansNoReading(path: string, error: unknown): boolean {
  const errno = error instanceof Error ? (error as NodeJS.ErrnoException).errno : undefined;
  return SENSOR_PATH.test(path) && [EIO, EBUSY, ETIMEDOUT, EREMOTEIO].includes(-(errno ?? 0));
}

/** As Node would throw it, for a negative errno. */
export function systemError(errno: number): Error {
  const [code = 'UNKNOWN', message = `error ${-errno}`] = getSystemErrorMap().get(errno) ?? [];
  return Object.assign(new Error(message), { errno, code });
}

/** Where Node has other words than the C library, or none. `device_error` carries them, and alerts match on it. */
const USUAL_WORDS = new Map([
  [-constants.errno.EIO, 'input/output error'],
  [-constants.errno.ENOTCONN, 'transport endpoint is not connected'],
  [-constants.errno.EHOSTUNREACH, 'no route to host'],
  [-constants.errno.ESTALE, 'stale file handle'],
]);

/** The cause alone, such as "permission denied", without Node's code, call and path around it. */
export function describeError(error: unknown): string {
  const errno = error instanceof Error ? (error as NodeJS.ErrnoException).errno : undefined;
  if (errno === undefined) return errorMessage(error);
  return USUAL_WORDS.get(errno) ?? getSystemErrorMap().get(errno)?.[1] ?? errorMessage(error);
}
