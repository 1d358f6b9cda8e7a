// /sys/class/nvme: controllers, and the namespaces that each reaches.
import type { Host } from '../../host/host.js';
import { attributes, readSlowAttribute, readText, type FactsOf } from '../parse/attributes.js';
import { listDevices } from '../parse/device-class.js';
import { readEach } from '../parse/read-each.js';
import { decimal, nonEmpty } from '../parse/values.js';

const controllerAttributes = attributes({
  id: ['cntlid', nonEmpty],
  firmwareRevision: ['firmware_rev', nonEmpty],
  model: ['model', nonEmpty],
  serial: ['serial', nonEmpty],
  state: ['state', nonEmpty],
});

const namespaceAttributes = attributes({
  accessState: ['ana_state', nonEmpty],
  sizeSectors: ['size', decimal],
  blockBytes: ['queue/logical_block_size', decimal],
});

/** With native multipath, the controller's path to `nvme0n1` is named `nvme0c0n1`. */
const NAMESPACE = /^nvme\d+(?:c\d+)?n(\d+)$/;

export type NvmeController = FactsOf<typeof controllerAttributes> & { readonly name: string; readonly path: string };
export type NvmeNamespace = FactsOf<typeof namespaceAttributes> & {
  /** Its ID. Without an `nsid` file, the number in its name, which may differ. */
  readonly number: string;
  readonly usedBlocks: number | undefined;
};

export function readNvmeControllers(host: Host): Promise<NvmeController[]> {
  return readEach(host, listDevices(host, '/sys/class/nvme', 'nvme'), ({ name, path }) => ({
    name,
    path,
    ...controllerAttributes.read(host, path),
  }));
}

export async function readNvmeNamespaces(host: Host, { path, state }: NvmeController): Promise<NvmeNamespace[]> {
  const namespaces: NvmeNamespace[] = [];
  // Reading `nuse` sends a command, which would wait for a controller that is resetting or reconnecting.
  let isAnswering = state === 'live';
  for (const entry of host.list(path)) {
    const instance = NAMESPACE.exec(entry)?.[1];
    if (instance === undefined) continue;
    const number = readText(host, `${path}/${entry}/nsid`) ?? instance;
    const usePath = `${path}/${entry}/nuse`;
    const usedBlocks = isAnswering ? await readSlowAttribute(host, usePath, decimal) : undefined;
    isAnswering &&= !host.isHung(usePath);
    namespaces.push({ number, usedBlocks, ...namespaceAttributes.read(host, `${path}/${entry}`) });
    await host.pause();
  }
  return namespaces;
}
