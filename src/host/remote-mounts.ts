// Filesystems that depend on a server or a daemon, and so can stop answering while the host lives on.
import { readFileSync } from 'node:fs';

const REMOTE_TYPE = /^(?:nfs4?|cifs|smb3|ceph|9p|afs|autofs|lustre|gpfs|beegfs|glusterfs|virtiofs|fuse(?:blk|\..*)?)$/;
const REFRESH_MILLIS = 30_000;

export function isRemoteFilesystem(type: string): boolean {
  return REMOTE_TYPE.test(type);
}

let known: { readonly mountPoints: ReadonlySet<string>; readonly readAtMillis: number } | undefined;

/** In this process's own namespace, which is where its calls are resolved. */
export function remoteMountPoints(): ReadonlySet<string> {
  if (known === undefined || performance.now() - known.readAtMillis >= REFRESH_MILLIS) {
    known = { mountPoints: readRemoteMountPoints(), readAtMillis: performance.now() };
  }
  return known.mountPoints;
}

function readRemoteMountPoints(): Set<string> {
  try {
    // The paths that the agent reads hold no white space, so escaped mount points need no decoding.
    const rows = readFileSync('/proc/self/mounts', 'utf8')
      .split('\n')
      .map((line) => line.split(' '));
    return new Set(rows.filter(([, , type = '']) => isRemoteFilesystem(type)).map(([, mountPoint = '']) => mountPoint));
  } catch {
    return new Set();
  }
}
