// /sys/class/powercap: the energy counters of RAPL. Most kernels show them to root only.
import type { Host } from '../../host/host.js';
import { readNumber, readText } from '../parse/attributes.js';
import { micros } from '../parse/values.js';

const POWERCAP_FOLDER = '/sys/class/powercap';

export interface PowerZone {
  readonly path: string;
  /** `package`, `core`, `dram` and so on. */
  readonly kind: string;
  /** The number in a name such as `package-1`, else the zone's place among those of its kind. */
  readonly index: number;
  /** Starts again from 0 at the end of the hardware's range. */
  readonly energyJoules: number | undefined;
}

export function readPowerZones(host: Host): PowerZone[] {
  const countByKind = new Map<string, number>();
  return host.list(POWERCAP_FOLDER).flatMap((entry) => {
    const path = `${POWERCAP_FOLDER}/${entry}`;
    const name = readText(host, `${path}/name`);
    if (name === undefined) return [];
    const [, kind = name, number] = /^([^-]+)-(\d+)$/.exec(name) ?? [];
    const place = countByKind.get(kind) ?? 0;
    countByKind.set(kind, place + 1);
    return { path, kind, index: Number(number ?? place), energyJoules: readNumber(host, `${path}/energy_uj`, micros) };
  });
}
