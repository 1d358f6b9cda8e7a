// /sys/devices/system/edac/mc: memory errors by controller, chip-select row and channel.
import type { Host } from '../../host/host.js';
import { attributes, listNumbered, readNumber, readText, type FactsOf } from '../parse/attributes.js';
import { decimal, nonEmpty } from '../parse/values.js';

const located = attributes({ corrected: ['ce_count', decimal], uncorrected: ['ue_count', decimal] });
const unlocated = attributes({ corrected: ['ce_noinfo_count', decimal], uncorrected: ['ue_noinfo_count', decimal] });
const ofModule = attributes({
  corrected: ['dimm_ce_count', decimal],
  uncorrected: ['dimm_ue_count', decimal],
  dimmLabel: ['dimm_label', nonEmpty],
});

type MemoryErrors = FactsOf<typeof located>;

interface Channel extends MemoryErrors {
  readonly number: number;
  readonly dimmLabel: string | undefined;
}

interface Row extends MemoryErrors {
  readonly number: number;
  readonly channels: readonly Channel[];
}

export interface MemoryController extends MemoryErrors {
  readonly number: number;
  /** Errors that the controller could not trace to a row. */
  readonly unlocated: MemoryErrors;
  readonly rows: readonly Row[];
  /** Only where there are no rows, as on a kernel without CONFIG_EDAC_LEGACY_SYSFS. They count the same errors. */
  readonly modules: readonly (FactsOf<typeof ofModule> & { readonly name: string })[];
}

export function readMemoryControllers(host: Host): MemoryController[] {
  return listNumbered(host, '/sys/devices/system/edac/mc', 'mc').map(({ number, path }) => {
    const rows = listNumbered(host, path, 'csrow').map((row) => ({
      number: row.number,
      ...located.read(host, row.path),
      channels: readChannels(host, row.path),
    }));
    const folders = rows.length > 0 ? [] : ['dimm', 'rank'].flatMap((prefix) => listNumbered(host, path, prefix));
    const modules = folders.map(({ name, path: folder }) => ({ name, ...ofModule.read(host, folder) }));
    return { number, ...located.read(host, path), unlocated: unlocated.read(host, path), rows, modules };
  });
}

function readChannels(host: Host, folder: string): Channel[] {
  return host
    .list(folder)
    .flatMap((file) => /^ch(\d+)_ce_count$/.exec(file)?.[1] ?? [])
    .map((number) => ({
      number: Number(number),
      dimmLabel: readText(host, `${folder}/ch${number}_dimm_label`),
      corrected: readNumber(host, `${folder}/ch${number}_ce_count`),
      uncorrected: readNumber(host, `${folder}/ch${number}_ue_count`),
    }));
}
