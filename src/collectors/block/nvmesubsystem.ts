import { readNvmeSubsystems } from '../../linux/block/nvme-subsystems.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';

const STATES = ['connecting', 'dead', 'deleting', 'live', 'new', 'resetting', 'unknown'];

const info = gauge('node_nvmesubsystem_info', 'Each NVMe subsystem.', [
  'subsystem',
  'nqn',
  'model',
  'serial',
  'iopolicy',
]);
const namespaceInfo = gauge('node_nvmesubsystem_namespace_info', 'Its block devices.', ['subsystem', 'device']);
const pathCount = gauge('node_nvmesubsystem_paths', 'Controllers that lead to it.', ['subsystem']);
const liveCount = gauge('node_nvmesubsystem_paths_live', 'Those of them that are live.', ['subsystem']);
const pathState = gauge('node_nvmesubsystem_path_state', 'Whether the controller is in this state.', [
  'subsystem',
  'controller',
  'transport',
  'state',
]);

export const nvmeSubsystem = defineCollector({
  name: 'nvmesubsystem',
  summary: 'NVMe subsystems, and the state of each path to them.',
  optIn: true,
  comesWithDevice: true,
  metrics: [info, namespaceInfo, pathCount, liveCount, pathState],
  collect(host, out) {
    for (const { name, nqn, model, serial, ioPolicy, namespaces, paths } of readNvmeSubsystems(host)) {
      out.add(info, 1, name, nqn, model, serial, ioPolicy);
      for (const device of namespaces) out.add(namespaceInfo, 1, name, device);
      out.add(pathCount, paths.length, name);
      out.add(liveCount, paths.filter(({ state }) => state === 'live').length, name);
      for (const { controller, transport, state } of paths) {
        // The kernel also has "deleting (no IO)".
        const current = STATES.find((known) => known === state?.split(' ')[0]) ?? 'unknown';
        for (const known of STATES) out.add(pathState, known === current, name, controller, transport, known);
      }
    }
  },
});
