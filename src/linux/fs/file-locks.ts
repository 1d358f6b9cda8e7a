import type { Fault, Host } from '../../host/host.js';
import { parseRows } from '../parse/table.js';

const KINDS = { POSIX: 'posix', OFDLCK: 'ofd', FLOCK: 'flock', LEASE: 'lease', DELEG: 'delegation' };

export interface FileLocks {
  readonly kind: string;
  readonly held: number;
  readonly waiting: number;
}

/** A row is `1: POSIX ADVISORY ...`; a request that waits for it follows as `1: -> POSIX ADVISORY ...`. */
function parseFileLocks(text: string, fault: Fault): FileLocks[] {
  const locks = parseRows(text, fault, ([id = '', second, third]) => {
    const isWaiting = second === '->';
    const type = isWaiting ? third : second;
    return /^\d+:$/.test(id) && type !== undefined ? { type, isWaiting } : undefined;
  });
  return Object.entries(KINDS).map(([kernelName, kind]) => {
    const ofKind = locks.filter(({ type }) => type === kernelName);
    const waiting = ofKind.filter(({ isWaiting }) => isWaiting).length;
    return { kind, held: ofKind.length - waiting, waiting };
  });
}

export function readFileLocks(host: Host): readonly FileLocks[] {
  return host.parse('/proc/locks', parseFileLocks) ?? [];
}
