// The shape of an adapter's statistics: a folder of counters, each of which the driver fetches from the firmware.
import type { Host } from '../../host/host.js';
import { readSlowFiles } from './slow-files.js';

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
  const wanted = files.filter((file) => present.has(file));
  const paths = wanted.map((file) => `${folder}/${file}`);
  const texts = await readSlowFiles(host, paths);
  return Object.fromEntries(wanted.map((file, index) => [file, convert(texts[index] ?? '', file)])) as Counters<File>;
}
