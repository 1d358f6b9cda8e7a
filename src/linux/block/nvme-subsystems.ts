// /sys/class/nvme-subsystem: each drive or remote target, and the controllers that are the paths to it.
import type { Host } from '../../host/host.js';
import { attributes, type FactsOf } from '../parse/attributes.js';
import { listDevices } from '../parse/device-class.js';
import { nonEmpty } from '../parse/values.js';

const subsystemAttributes = attributes({
  nqn: ['subsysnqn', nonEmpty],
  model: ['model', nonEmpty],
  serial: ['serial', nonEmpty],
  ioPolicy: ['iopolicy', nonEmpty],
});
const pathAttributes = attributes({ state: ['state', nonEmpty], transport: ['transport', nonEmpty] });

export interface NvmeSubsystem extends FactsOf<typeof subsystemAttributes> {
  readonly name: string;
  readonly namespaces: readonly string[];
  readonly paths: readonly (FactsOf<typeof pathAttributes> & { readonly controller: string })[];
}

export function readNvmeSubsystems(host: Host): NvmeSubsystem[] {
  return listDevices(host, '/sys/class/nvme-subsystem', 'nvme-subsys').map(({ name, path }) => ({
    name,
    ...subsystemAttributes.read(host, path),
    namespaces: host.list(path).filter((entry) => /^nvme\d+n\d+$/.test(entry)),
    paths: listDevices(host, path, 'nvme').map((entry) => ({
      controller: entry.name,
      ...pathAttributes.read(host, entry.path),
    })),
  }));
}
