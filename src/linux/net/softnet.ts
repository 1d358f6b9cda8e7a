// /proc/net/softnet_stat: a row of hexadecimal counts for each online CPU.
import type { Fault, Host } from '../../host/host.js';
import { readCpuSet } from '../cpu/cpus.js';
import { parseNetFile } from './proc-net.js';
import { badLine, completeLines, splitFields } from '../parse/table.js';

const ROW = /^[\da-f]{8}(?: [\da-f]{8}){8,}$/;
const COLUMNS_WITH_BACKLOG = 12;

export interface SoftnetCounts {
  readonly cpu: number;
  readonly processed: number | undefined;
  readonly dropped: number | undefined;
  readonly squeezed: number | undefined;
  readonly collisions: number | undefined;
  readonly steeringWakeups: number | undefined;
  readonly flowLimited: number | undefined;
  readonly backlogLength: number | undefined;
}

/** A bad row is undefined and keeps its place, which may be all that tells the CPUs after it. */
function parseSoftnet(text: string, fault: Fault): (number[] | undefined)[] {
  // Cut between two columns, a first row would pass for an old kernel's, whose backlog is given as 0.
  if (/^[^\n]+$/.test(text) && splitFields(text).length < COLUMNS_WITH_BACKLOG) {
    fault(badLine(text));
    return [];
  }
  // All rows are equally wide, so a last one of full width has lost nothing, even without its line end.
  const isLastRowWhole = text.length - text.lastIndexOf('\n') - 1 === text.indexOf('\n');
  return completeLines(isLastRowWhole ? `${text}\n` : text, fault).map((line) => {
    if (ROW.test(line)) return splitFields(line).map((field) => parseInt(field, 16));
    fault(badLine(line));
    return undefined;
  });
}

export function readSoftnetCounts(host: Host): SoftnetCounts[] {
  const rows = parseNetFile(host, 'softnet_stat', parseSoftnet) ?? [];
  return rows.flatMap((row, place) => {
    if (row === undefined) return [];
    const [processed, dropped, squeezed] = row;
    const [collisions, steeringWakeups, flowLimited, backlogLength, ownNumber] = row.slice(8);
    // Before Linux 5.10 a row does not name its CPU, and offline CPUs have none.
    const cpu = ownNumber ?? host.shared(readOnlineCpus)?.[place] ?? place;
    return { cpu, processed, dropped, squeezed, collisions, steeringWakeups, flowLimited, backlogLength };
  });
}

function readOnlineCpus(host: Host): number[] | undefined {
  return readCpuSet(host, 'online');
}
