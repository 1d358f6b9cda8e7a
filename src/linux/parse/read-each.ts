import type { Host } from '../../host/host.js';

/** Starts `read` for each device without waiting for the one before, and lets requests be answered in between. */
export async function readEach<Device, Facts>(
  host: Host,
  devices: readonly Device[],
  read: (device: Device) => Facts | Promise<Facts>,
): Promise<Facts[]> {
  const facts: Facts[] = [];
  const pending: Promise<unknown>[] = [];
  for (let index = 0; index < devices.length; index++) {
    const reading = read(devices[index] as Device);
    facts.push(reading as Facts);
    if (reading instanceof Promise) {
      const stored = reading.then((result) => (facts[index] = result));
      // One that fails during a turn is not unhandled: `Promise.all` gets to it.
      stored.catch(() => undefined);
      pending.push(stored);
    }
    const turn = host.pause();
    if (turn !== undefined) await turn;
  }
  if (pending.length > 0) await Promise.all(pending);
  return facts;
}
