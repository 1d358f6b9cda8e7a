import { onTestFinished } from 'vitest';

/** Stops a program when the test ends. */
export async function forTest<T extends { stop(): Promise<unknown> }>(starting: Promise<T>): Promise<T> {
  const started = await starting;
  onTestFinished(async () => void (await started.stop()));
  return started;
}
