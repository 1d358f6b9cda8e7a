import type { Host } from '../../host/host.js';

/** Starts `read` for each device without waiting for the one before, and lets requests be answered in between. */
export async function readEach<Device, Facts>(
  host: Host,
  devices: readonly Device[],
  read: (device: Device) => Facts | Promise<Facts>,
): Promise<Facts[]> {
  const reads: Promise<Facts>[] = [];
  for (const device of devices) {
    const reading = Promise.resolve(read(device));
    // One that fails during a turn is not unhandled: `Promise.all` gets to it.
    reading.catch(() => undefined);
    reads.push(reading);
    const turn = host.pause();
    if (turn !== undefined) await turn;
  }
  return Promise.all(reads);
}
