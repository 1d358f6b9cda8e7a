// /sys/class/infiniband, as Documentation/ABI/stable/sysfs-class-infiniband has it. Most reads query the firmware.
import type { Host } from '../../host/host.js';
import { leadingNumber } from '../parse/attribute-table.js';
import { attributes, listNumbered, type FactsOf, type NumberedEntry } from '../parse/attributes.js';
import { readCounterFolder, type Counters } from '../parse/counter-folder.js';
import { decimal, millis, times, verbatim, type Convert } from '../parse/values.js';

const ROOT = '/sys/class/infiniband';

const adapterAttributes = attributes({
  boardId: ['board_id', verbatim],
  firmwareVersion: ['fw_ver', verbatim],
  type: ['hca_type', verbatim],
});

/** From `2.5 Gb/sec (1X SDR)`. */
function bytesPerSecond(text: string): number | undefined {
  const gigabits = leadingNumber(text);
  return gigabits === undefined ? undefined : (gigabits * 1e9) / 8;
}

const linkAttributes = attributes({
  state: ['state', leadingNumber],
  physicalState: ['phys_state', leadingNumber],
  bytesPerSecond: ['rate', bytesPerSecond],
});

/** Data is counted in words of four bytes, whatever the link's width. */
const words = times(4);
const UNITS: Readonly<Record<string, Convert<number>>> = {
  port_rcv_data: words,
  port_xmit_data: words,
  port_rcv_data_64: words,
  port_xmit_data_64: words,
  lifespan: millis,
};

export type CounterGroup = 'counters' | 'counters_ext' | 'hw_counters';

export function listInfinibandAdapters(host: Host): string[] {
  return host.list(ROOT).filter((name) => host.exists(`${ROOT}/${name}`));
}

export function readInfinibandAdapter(host: Host, name: string): Promise<FactsOf<typeof adapterAttributes>> {
  return adapterAttributes.readSlow(host, `${ROOT}/${name}`);
}

export function listInfinibandPorts(host: Host, adapter: string): NumberedEntry[] {
  return listNumbered(host, `${ROOT}/${adapter}/ports`, '');
}

export function readInfinibandLink(host: Host, port: NumberedEntry): Promise<FactsOf<typeof linkAttributes>> {
  return linkAttributes.readSlow(host, port.path);
}

/** In base units. A port without a performance agent says `N/A (no PMA)`, which is undefined. */
export function readInfinibandCounters<File extends string>(
  host: Host,
  port: NumberedEntry,
  group: CounterGroup,
  files: readonly File[],
): Promise<Counters<File>> {
  return readCounterFolder(host, `${port.path}/${group}`, files, (text, file) => (UNITS[file] ?? decimal)(text));
}
