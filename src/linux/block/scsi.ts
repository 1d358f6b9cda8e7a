// The counters that the SCSI layer keeps for each disk: SATA, SAS, USB, iSCSI and Fibre Channel. Reading them sends no command.
import type { Host } from '../../host/host.js';
import { attributes, type FactsOf } from '../parse/attributes.js';
import { readEach } from '../parse/read-each.js';
import { hexadecimal, nonEmpty } from '../parse/values.js';

const diskAttributes = attributes({
  timeouts: ['iotmo_cnt', hexadecimal],
  errors: ['ioerr_cnt', hexadecimal],
  state: ['state', nonEmpty],
});

/** Whatever their size: a disk that has failed may have none. */
function listScsiDisks(host: Host): string[] {
  return host.list('/sys/block').filter((name) => name.startsWith('sd'));
}

export function readScsiDisks(host: Host): Promise<(FactsOf<typeof diskAttributes> & { readonly name: string })[]> {
  return readEach(host, host.inventory(listScsiDisks), (name) => ({
    name,
    ...diskAttributes.read(host, `/sys/block/${name}/device`),
  }));
}
