// This process's own mount table. Its calls are resolved there, whichever table names the host's mounts.
import { openSync, readFileSync } from 'node:fs';
import { unescapeOctal } from '../text/octal.js';
import { libcBinding } from './libc.js';

const MOUNTS = '/proc/self/mounts';
const REMOTE_TYPE = /^(?:nfs4?|cifs|smb3|ceph|9p|afs|autofs|lustre|gpfs|beegfs|glusterfs|virtiofs|fuse(?:blk|\..*)?)$/;
const REFRESH_MILLIS = 30_000;
const POLLPRI = 0x2;

/** True for filesystems that depend on a server or a daemon, and so can stop answering while the host lives on. */
export function isRemoteFilesystem(type: string): boolean {
  return REMOTE_TYPE.test(type);
}

/** The same object for as long as the mounts are the same. */
export interface OwnMounts {
  readonly remoteMountPoints: ReadonlySet<string>;
  /** Automount points with nothing mounted on them. Opening one, or statfs, asks the automounter to mount it. */
  readonly idleAutomounts: ReadonlySet<string>;
  /** Those of `remoteMountPoints` that are no automount point. */
  readonly servedMountPoints: readonly string[];
  /** Where false, a change can go unseen for 30 s. */
  readonly isCurrent: boolean;
}

/** The kernel marks an open mount table with POLLPRI, once, after each change. */
const changeProbe = libcBinding((library) => {
  const poll = library.func('int poll(void *descriptors, unsigned long count, int timeoutMillis)');
  const request = new Int16Array(4);
  new Int32Array(request.buffer)[0] = openSync(MOUNTS, 'r');
  request[2] = POLLPRI;
  return (): boolean => poll(request, 1, 0) !== 0;
});

let known:
  { readonly mounts: OwnMounts; readonly table: string | undefined; readonly readAtMillis: number } | undefined;

export function ownMounts(): OwnMounts {
  const hasChanged = changeProbe()?.();
  if (known !== undefined && hasChanged !== true) {
    if (known.mounts.isCurrent || performance.now() - known.readAtMillis < REFRESH_MILLIS) return known.mounts;
  }
  const table = readTable();
  const isCurrent = hasChanged !== undefined && table !== undefined;
  const mounts =
    known !== undefined && !isCurrent && table === known.table ? known.mounts : { ...classify(table ?? ''), isCurrent };
  known = { mounts, table, readAtMillis: performance.now() };
  return mounts;
}

function readTable(): string | undefined {
  try {
    return readFileSync(MOUNTS, 'utf8');
  } catch {
    return undefined;
  }
}

function classify(table: string): Omit<OwnMounts, 'isCurrent'> {
  const mounts = table.split('\n').map((line) => {
    const [, point = '', type = ''] = line.split(' ');
    return [unescapeOctal(point), type] as const;
  });
  const remote = mounts.filter(([, type]) => isRemoteFilesystem(type));
  const topmostType = new Map(mounts);
  return {
    remoteMountPoints: new Set(remote.map(([point]) => point)),
    idleAutomounts: new Set(remote.map(([point]) => point).filter((point) => topmostType.get(point) === 'autofs')),
    servedMountPoints: remote.filter(([, type]) => type !== 'autofs').map(([point]) => point),
  };
}
