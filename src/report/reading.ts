import type { Limits } from './limits.js';

/** Awaited inside long loops, so that a serving agent can answer its other requests. */
export type Pause = () => Promise<void> | undefined;

/** For a command, which has nothing else to do. */
export const neverPause: Pause = () => undefined;

/** What the readers of records and of JSON are given. */
export interface ReadContext {
  readonly limits: Limits;
  readonly pause: Pause;
  /** Told of each record that is left out: where it is, and why. */
  readonly skip: (place: string, cause: string) => void;
}
