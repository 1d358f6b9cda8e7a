import type { Fault, Host } from '../../host/host.js';
import { kernelName } from '../block/block-devices.js';
import type { Cgroup } from './cgroup-tree.js';
import { parseCgroupFile } from './cgroup-usage.js';
import { readLinkName } from '../parse/inventory-text.js';
import { parseRows } from '../parse/table.js';
import { decimal } from '../parse/values.js';

export interface DeviceIo {
  /** The kernel's name for it, or `MAJOR:MINOR` where it has none. */
  readonly device: string;
  readonly readBytes: number | undefined;
  readonly writtenBytes: number | undefined;
  readonly reads: number | undefined;
  readonly writes: number | undefined;
}

const DEVICE_NUMBER = /^\d+:\d+$/;

/** Lines such as `8:0 rbytes=1 wbytes=2 rios=3 wios=4 dbytes=0 dios=0`. */
function parseIoStat(text: string, fault: Fault): DeviceIo[] {
  return parseRows(text, fault, (fields) => {
    // Some kernels do not end the line of a device without figures, so the figures belong to the last number.
    const device = fields.findLast((field) => DEVICE_NUMBER.test(field));
    if (device === undefined) return undefined;
    const figure = (key: string): number | undefined =>
      decimal(fields.find((field) => field.startsWith(key))?.slice(key.length));
    return {
      device,
      readBytes: figure('rbytes='),
      writtenBytes: figure('wbytes='),
      reads: figure('rios='),
      writes: figure('wios='),
    };
  });
}

/** Lines such as `8:0 Read 4096`, and a last one with the total. The keys are such as `8:0 Read`. */
function parseBlkio(text: string, fault: Fault): Map<string, number> {
  return new Map(
    parseRows(text, fault, (fields): [string, number] | undefined => {
      const value = decimal(fields.at(-1));
      return value === undefined ? undefined : [fields.slice(0, -1).join(' '), value];
    }),
  );
}

/** The `throttle` files count under every I/O scheduler. Their recursive forms came with Linux 4.16. */
function readBlkio(host: Host, folder: string): DeviceIo[] {
  const [bytes, requests] = ['io_service_bytes', 'io_serviced'].map((name) => {
    const path = `${folder}/blkio.throttle.${name}`;
    return host.parse(`${path}_recursive`, parseBlkio) ?? host.parse(path, parseBlkio);
  });
  const devices = [...(bytes?.keys() ?? [])].flatMap((key) => /^(\S+) Read$/.exec(key)?.[1] ?? []);
  return devices.map((device) => ({
    device,
    readBytes: bytes?.get(`${device} Read`),
    writtenBytes: bytes?.get(`${device} Write`),
    reads: requests?.get(`${device} Read`),
    writes: requests?.get(`${device} Write`),
  }));
}

function newDeviceNames(): Map<string, string> {
  return new Map();
}

function deviceName(host: Host, number: string): string {
  const names = host.shared(newDeviceNames);
  const name = names.get(number) ?? kernelName(readLinkName(host, `/sys/dev/block/${number}`) ?? number);
  names.set(number, name);
  return name;
}

/** The devices that the cgroup has used, by name. They are not summed: a volume and the disk below it count the same bytes. */
export function readCgroupIo(host: Host, { folders: { unified, blkio } }: Cgroup): DeviceIo[] {
  const all = blkio === undefined ? parseCgroupFile(host, unified, 'io.stat', parseIoStat) : readBlkio(host, blkio);
  return (all ?? [])
    .filter(({ readBytes = 0, writtenBytes = 0 }) => readBytes + writtenBytes > 0)
    .map((use) => ({ ...use, device: deviceName(host, use.device) }))
    .sort((a, b) => (a.device < b.device ? -1 : 1));
}
