// This process's own mount table. Its calls are resolved there, whichever table names the host's mounts.
import { openSync, readFileSync } from 'node:fs';
import { libcBinding } from './libc.js';

const MOUNTS = '/proc/self/mounts';
const REMOTE_TYPE = /^(?:nfs4?|cifs|smb3|ceph|9p|afs|autofs|lustre|gpfs|beegfs|glusterfs|virtiofs|fuse(?:blk|\..*)?)$/;
const REFRESH_MILLIS = 30_000;
const POLLPRI = 0x2;

/** True for filesystems that depend on a server or a daemon, and so can stop answering while the host lives on. */
export function isRemoteFilesystem(type: string): boolean {
  return REMOTE_TYPE.test(type);
}

export interface OwnMounts {
  readonly remoteMountPoints: ReadonlySet<string>;
  /** Where true, this object is replaced as soon as anything is mounted or unmounted. Else it may be 30 s old. */
  readonly isCurrent: boolean;
  readonly readAtMillis: number;
}

/** The kernel marks an open mount table with POLLPRI, once, after each change. */
const changeProbe = libcBinding((library) => {
  const poll = library.func('int poll(void *descriptors, unsigned long count, int timeoutMillis)');
  const request = new Int16Array(4);
  new Int32Array(request.buffer)[0] = openSync(MOUNTS, 'r');
  request[2] = POLLPRI;
  return (): boolean => poll(request, 1, 0) !== 0;
});

let known: OwnMounts | undefined;

export function ownMounts(): OwnMounts {
  const hasChanged = changeProbe()?.();
  if (known !== undefined && hasChanged !== true) {
    if (known.isCurrent || performance.now() - known.readAtMillis < REFRESH_MILLIS) return known;
  }
  const points = readRemoteMountPoints();
  const isCurrent = hasChanged !== undefined && points !== undefined;
  return (known = { remoteMountPoints: new Set(points), isCurrent, readAtMillis: performance.now() });
}

function readRemoteMountPoints(): string[] | undefined {
  try {
    return readFileSync(MOUNTS, 'utf8')
      .split('\n')
      .map((line) => line.split(' '))
      .filter(([, , type = '']) => isRemoteFilesystem(type))
      .map(([, point = '']) =>
        point.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8))),
      );
  } catch {
    return undefined;
  }
}
