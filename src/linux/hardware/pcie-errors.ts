// Advanced Error Reporting, as Documentation/ABI/testing/sysfs-bus-pci-devices-aer describes its files.
import type { Host } from '../../host/host.js';
import { readAttribute } from '../parse/attributes.js';
import { readEach } from '../parse/read-each.js';
import { decimal } from '../parse/values.js';

const FOLDER = '/sys/bus/pci/devices';
const SEVERITIES = ['correctable', 'nonfatal', 'fatal'];

export interface PcieErrors {
  readonly address: string;
  readonly severity: string;
  readonly count: number | undefined;
}

function listReportingDevices(host: Host): string[] {
  return host.list(FOLDER).filter((address) => host.exists(`${FOLDER}/${address}/aer_dev_fatal`));
}

/** One error can count on several of a file's lines, and counts once on its last. */
function total(text: string): number | undefined {
  return decimal(/^TOTAL_ERR_[A-Z]+ (\d+)$/m.exec(text)?.[1]);
}

export async function readPcieErrors(host: Host): Promise<PcieErrors[]> {
  const devices = await readEach(host, host.inventory(listReportingDevices), (address) =>
    SEVERITIES.map((severity) => ({
      address,
      severity,
      count: readAttribute(host, `${FOLDER}/${address}/aer_dev_${severity}`, total),
    })),
  );
  return devices.flat();
}
