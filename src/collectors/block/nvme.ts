import { readNvmeControllers, readNvmeNamespaces } from '../../linux/block/nvme.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const info = gauge('node_nvme_info', "The controller's identity and state.", [
  'device',
  'cntlid',
  'firmware_revision',
  'model',
  'serial',
  'state',
]);
const namespaceInfo = gauge(
  'node_nvme_namespace_info',
  "Each namespace, and the state of this controller's path to it.",
  ['device', 'nsid', 'ana_state'],
);
const sizes = fieldMetrics(['device', 'nsid'], {
  sizeBytes: gauge(
    'node_nvme_namespace_size_bytes',
    'Sectors times the block size, as in node_exporter: too large unless blocks are 512 bytes. See sysinfo_block_device_size_bytes.',
  ),
  capacityBytes: gauge('node_nvme_namespace_capacity_bytes', 'The same as node_nvme_namespace_size_bytes.'),
  usedBytes: gauge('node_nvme_namespace_used_bytes', 'Bytes that the controller has allocated to the namespace.'),
  blockBytes: gauge('node_nvme_namespace_logical_block_size_bytes', 'Size of a logical block.'),
});

export const nvme = defineCollector({
  name: 'nvme',
  summary: 'Identity and state of each NVMe controller, and the size and use of its namespaces.',
  comesWithDevice: true,
  metrics: [info, namespaceInfo, sizes],
  async collect(host, out) {
    for (const controller of await readNvmeControllers(host)) {
      const { name, id, firmwareRevision, model, serial, state } = controller;
      out.add(info, 1, name, id, firmwareRevision, model, serial, state);
      const namespaces = await readNvmeNamespaces(host, controller);
      for (const { number, accessState, sizeSectors, usedBlocks, blockBytes } of namespaces) {
        const inBytes = (blocks: number | undefined): number | undefined => blocks && blockBytes && blocks * blockBytes;
        const sizeBytes = inBytes(sizeSectors);
        out.add(namespaceInfo, 1, name, number, accessState ?? 'unknown');
        out.addFields(
          sizes,
          { sizeBytes, capacityBytes: sizeBytes, usedBytes: inBytes(usedBlocks), blockBytes },
          name,
          number,
        );
      }
    }
  },
});
