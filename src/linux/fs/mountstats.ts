// The NFS mounts of /proc/self/mountstats, which fs/nfs/super.c and net/sunrpc print. Only root may read PID 1's.
import type { Fault, Host } from '../../host/host.js';
import { unescapeOctal } from '../../text/octal.js';
import { badLine, completeLines, splitFields } from '../parse/table.js';
import { parseMountinfo } from './mountinfo.js';

/** Each list has the kernel's order. */
export interface NfsMount {
  readonly source: string;
  readonly mountPoint: string;
  /** The rows `age`, `events` and `bytes`. */
  readonly rows: Map<string, readonly number[]>;
  /** One for each connection, with the columns of TCP whatever the protocol. */
  readonly transports: { readonly protocol: string; readonly columns: readonly number[] }[];
  readonly operations: Map<string, readonly number[]>;
}

const HEADING = /^device (\S+) mounted on (\S+) with fstype nfs4? /;

/** A sum that has gone below zero in the kernel prints as nearly 2^64, where a double would lose its every change. */
function toCount(digits: string): number {
  return digits.length < 16 ? Number(digits) : Number(BigInt(digits) % 2n ** 53n);
}

/** UDP has no three columns about its connection. RDMA has its own from the eleventh on. */
function asTcpColumns(protocol: string, columns: readonly number[]): readonly number[] {
  if (protocol === 'udp') return columns.toSpliced(2, 0, 0, 0, 0);
  return protocol === 'rdma' ? columns.slice(0, 10) : columns;
}

function parseMountstats(text: string, fault: Fault): NfsMount[] {
  const mounts: NfsMount[] = [];
  let mount: NfsMount | undefined;
  for (const line of completeLines(text, fault)) {
    if (/^(?:no )?device /.test(line)) {
      const [, source, mountPoint = ''] = HEADING.exec(line)?.map(unescapeOctal) ?? [];
      mount =
        source === undefined
          ? undefined
          : { source, mountPoint, rows: new Map(), transports: [], operations: new Map() };
      if (mount !== undefined) mounts.push(mount);
    } else if (mount !== undefined && !addRow(mount, splitFields(line))) {
      fault(badLine(line));
    }
  }
  return mounts;
}

/** False where the row is malformed. */
function addRow(mount: NfsMount, [title = '', ...fields]: readonly string[]): boolean {
  const key = /^(age|events|bytes|xprt|[A-Z][A-Z\d_]*):$/.exec(title)?.[1];
  if (key === undefined) return true;
  const protocol = key === 'xprt' ? fields.shift() : undefined;
  if (!fields.every((field) => /^\d{1,20}$/.test(field))) return false;
  const counts = fields.map(toCount);
  if (protocol !== undefined) mount.transports.push({ protocol, columns: asTcpColumns(protocol, counts) });
  else (key === key.toUpperCase() ? mount.operations : mount.rows).set(key, counts);
  return true;
}

export function readNfsMounts(host: Host): (NfsMount & { readonly serverAddress: string | undefined })[] {
  const mounts = host.parse('/proc/self/mountstats', parseMountstats) ?? [];
  const table = mounts.length === 0 ? [] : (host.parse('/proc/self/mountinfo', parseMountinfo) ?? []);
  return mounts.map((mount) => {
    const entry = table.find(({ source, mountPoint }) => source === mount.source && mountPoint === mount.mountPoint);
    const serverAddress = entry?.superblockOptions.find((option) => option.startsWith('addr='))?.slice('addr='.length);
    return { ...mount, serverAddress };
  });
}
