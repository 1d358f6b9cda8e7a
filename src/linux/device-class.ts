// The shape of a folder in /sys/class: numbered devices with some attributes in memory and some that ask hardware.
import type { Host } from '../host/host.js';
import { listNumbered, type AttributeReader, type NumberedEntry } from './attributes.js';

/** Reads the devices side by side, and gives them in numeric order. One that has vanished is left out. */
export function deviceClass<Cached, Measured>(
  folder: string,
  prefix: string,
  { cached, measured }: { readonly cached: AttributeReader<Cached>; readonly measured: AttributeReader<Measured> },
): (host: Host) => Promise<(NumberedEntry & Cached & Measured)[]> {
  return (host) =>
    Promise.all(
      listNumbered(host, folder, prefix)
        .filter(({ path }) => host.exists(path))
        .map(async (entry) => ({
          ...entry,
          ...cached.read(host, entry.path),
          ...(await measured.readSlow(host, entry.path)),
        })),
    );
}
