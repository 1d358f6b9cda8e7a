// pci.ids and usb.ids: trees of ids and names, indented by tabs.
import type { Host } from '../../host/host.js';
import { detached, scanRecords, type LargeFile } from '../../host/large-file.js';

/** By path in the tree: `8086`, `8086/1521`, `8086/1521/8086 00a3`, and for classes `C 02/00`. */
export type HardwareNames = ReadonlyMap<string, string>;

const FOLDERS = ['/usr/share/misc', '/usr/share/hwdata', '/usr/share', '/var/lib/usbutils'];

export function findIdsFile(host: Host, name: 'pci.ids' | 'usb.ids'): LargeFile | undefined {
  const path = FOLDERS.map((folder) => `${folder}/${name}`).find((candidate) => host.exists(candidate));
  return path === undefined ? undefined : { path };
}

/** The names of `paths` and of everything above them. Nothing else of the file is kept. */
export async function lookUpNames(
  host: Host,
  file: LargeFile | undefined,
  paths: readonly string[],
): Promise<HardwareNames> {
  const names = new Map<string, string>();
  if (file === undefined || paths.length === 0) return names;
  const wanted = new Set(
    paths.flatMap((path) => path.split('/').map((_, depth, ids) => ids.slice(0, depth + 1).join('/'))),
  );
  /** The path of the current entry at each depth, for as deep as those are wanted. */
  const above: string[] = [];
  await scanRecords(host, file, '\n', (line) => {
    const depth = line.startsWith('\t\t') ? 2 : Number(line.startsWith('\t'));
    const gap = depth > above.length || line[depth] === '#' ? -1 : line.indexOf('  ');
    if (gap < 0) return;
    above.length = depth;
    const path = (depth === 0 ? '' : `${above.at(-1) ?? ''}/`) + line.slice(depth, gap);
    if (!wanted.has(path)) return;
    above.push(path);
    names.set(detached(path), detached(line.slice(gap).trim()));
  });
  return names;
}

/** The name of `path`, else that of the nearest entry above it. */
export function nearestName(names: HardwareNames, path: string): string | undefined {
  return names.get(path) ?? (path.includes('/') ? nearestName(names, path.slice(0, path.lastIndexOf('/'))) : undefined);
}
