// The shape of a folder in /sys/class: numbered devices with some attributes in memory and some that ask hardware.
import type { Host } from '../../host/host.js';
import { listNumbered, type AttributeReader, type NumberedEntry } from './attributes.js';
import { readEach } from './read-each.js';

interface ClassAttributes<Cached, Measured> {
  readonly cached: AttributeReader<Cached>;
  readonly measured: AttributeReader<Measured>;
  /** True for a device whose driver has the measured ones in memory as well, which spares a thread for each. */
  readonly isQuick?: (device: Cached) => boolean;
}

/** Reads the devices side by side, and gives them in numeric order. One that has vanished is left out. */
export function deviceClass<Cached, Measured>(
  folder: string,
  prefix: string,
  { cached, measured, isQuick }: ClassAttributes<Cached, Measured>,
): (host: Host) => Promise<(NumberedEntry & Cached & Measured)[]> {
  async function readDevice(host: Host, entry: NumberedEntry): Promise<NumberedEntry & Cached & Measured> {
    const known = cached.read(host, entry.path);
    const isAtOnce = isQuick?.(known) === true && host.isSysfsDirect;
    const readings = isAtOnce ? measured.read(host, entry.path) : await measured.readSlow(host, entry.path);
    return { ...entry, ...known, ...readings };
  }
  return (host) => readEach(host, listDevices(host, folder, prefix), (entry) => readDevice(host, entry));
}

/** Without those whose link leads nowhere, because the device is on its way out. */
export function listDevices(host: Host, folder: string, prefix: string): NumberedEntry[] {
  return listNumbered(host, folder, prefix).filter(({ path }) => host.exists(path));
}
