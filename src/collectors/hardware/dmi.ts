import { INVENTORY_REFRESH_MILLIS } from '../../host/inventory.js';
import { DMI_FIELDS, readDmi } from '../../linux/hardware/dmi.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';

const info = gauge('node_dmi_info', 'The machine, its board and its firmware. Serial numbers need root.', DMI_FIELDS);

export const dmi = defineCollector({
  name: 'dmi',
  summary: 'Maker, model and firmware of the machine, from SMBIOS.',
  refreshMillis: INVENTORY_REFRESH_MILLIS,
  metrics: [info],
  collect(host, out) {
    const fields = readDmi(host);
    if (fields !== undefined) out.addInfo(info, fields);
  },
});
