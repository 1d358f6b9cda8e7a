import type { GeneralFacts } from './model.js';
import { wallClockSeconds } from './times.js';

/** Unix time. Undefined where the report names no zone, because a guess would be hours out. */
export function unixSeconds(general: GeneralFacts | undefined, time: 'bootTime' | 'currentTime'): number | undefined {
  const seconds = wallClockSeconds(general?.[time]);
  return seconds === undefined || general?.utcOffsetSeconds === undefined
    ? undefined
    : seconds - general.utcOffsetSeconds;
}

/** When the report was made. It needs no zone. */
export function uptimeSeconds(general: GeneralFacts | undefined): number | undefined {
  const seconds = (wallClockSeconds(general?.currentTime) ?? NaN) - (wallClockSeconds(general?.bootTime) ?? NaN);
  return seconds >= 0 ? seconds : undefined;
}
