// This process's own mount table. Its calls are resolved there, whichever table names the host's mounts.
import { unescapeOctal } from '../text/octal.js';
import { readKernelFile } from './read.js';

const REMOTE_TYPE = /^(?:nfs4?|cifs|smb3|ceph|9p|afs|autofs|lustre|gpfs|beegfs|glusterfs|virtiofs|fuse(?:blk|\..*)?)$/;

/** True for filesystems that depend on a server or a daemon, and so can stop answering while the host lives on. */
export function isRemoteFilesystem(type: string): boolean {
  return REMOTE_TYPE.test(type);
}

export interface OwnMounts {
  /** Of the topmost mount. `autofs` is an automount point with nothing on it: opening it, or statfs, would mount it. */
  readonly typeByPoint: ReadonlyMap<string, string>;
  readonly remoteMountPoints: readonly string[];
}

let [lastTable, mounts]: [string | undefined, OwnMounts] = [undefined, parseTable('')];

/** As of the last `refreshOwnMounts`. It is the same object for as long as the mounts are the same. */
export function ownMounts(): OwnMounts {
  return mounts;
}

export function refreshOwnMounts(): void {
  try {
    const table = readKernelFile('/proc/self/mounts');
    if (table !== lastTable) [lastTable, mounts] = [table, parseTable(table)];
  } catch {
    // There is no procfs, or no descriptor is free just now.
  }
}

/** Whether this process has a filesystem of that type at that path too. True where `root` is no mount, and it cannot tell. */
export function isMountedHere(path: string, type: string, root: string): boolean {
  if (mounts.typeByPoint.get(path) === type || !mounts.typeByPoint.has(root)) return true;
  // It may have been mounted since this collection began.
  refreshOwnMounts();
  return mounts.typeByPoint.get(path) === type;
}

function parseTable(table: string): OwnMounts {
  const rows = table.split('\n').map((line) => {
    const [, point = '', type = ''] = line.split(' ');
    return [unescapeOctal(point), type] as const;
  });
  const remoteMountPoints = rows.filter(([, type]) => isRemoteFilesystem(type)).map(([point]) => point);
  return { typeByPoint: new Map(rows), remoteMountPoints };
}
