// The shape of an adapter's statistics: a folder of counters, each of which the driver fetches from the firmware.
import type { Host } from '../host/host.js';
import { readSlowAttribute } from './attributes.js';

/** By file name. */
export type Counters<File extends string> = Readonly<Record<File, number | undefined>>;

/** Reads those of `files` that the driver has, and gives up on the folder when one of them hangs. */
export async function readCounterFolder<File extends string>(
  host: Host,
  folder: string,
  files: readonly File[],
  convert: (text: string, file: File) => number | undefined,
): Promise<Counters<File>> {
  const present = new Set(host.list(folder));
  const counters = {} as Record<File, number | undefined>;
  for (const file of files.filter((name) => present.has(name))) {
    const path = `${folder}/${file}`;
    counters[file] = await readSlowAttribute(host, path, (text) => convert(text, file));
    if (host.isHung(path)) break;
  }
  return counters;
}
