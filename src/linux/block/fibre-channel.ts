// /sys/class/fc_host. Drivers ask the adapter for its state and statistics, so every read may block.
import type { Host } from '../../host/host.js';
import { attributes, type FactsOf, type NumberedEntry } from '../parse/attributes.js';
import { readCounterFolder, type Counters } from '../parse/counter-folder.js';
import { listDevices } from '../parse/device-class.js';
import { hexadecimal, verbatim } from '../parse/values.js';

function hexDigits(text: string): string {
  return text.replace(/^0x/, '');
}

const portAttributes = attributes({
  speed: ['speed', verbatim],
  state: ['port_state', verbatim],
  type: ['port_type', verbatim],
  id: ['port_id', hexDigits],
  portName: ['port_name', hexDigits],
  fabricName: ['fabric_name', hexDigits],
  symbolicName: ['symbolic_name', verbatim],
  supportedClasses: ['supported_classes', verbatim],
  supportedSpeeds: ['supported_speeds', verbatim],
  deviceLossTimeout: ['dev_loss_tmo', verbatim],
});

export function listFibreChannelHosts(host: Host): NumberedEntry[] {
  return listDevices(host, '/sys/class/fc_host', 'host');
}

export function readFibreChannelPort(host: Host, { path }: NumberedEntry): Promise<FactsOf<typeof portAttributes>> {
  return portAttributes.readSlow(host, path);
}

/** All ones stands for a counter that the adapter does not keep. */
function keptCount(text: string): number | undefined {
  return text === '0xffffffffffffffff' ? undefined : hexadecimal(text);
}

export function readFibreChannelCounters<File extends string>(
  host: Host,
  { path }: NumberedEntry,
  files: readonly File[],
): Promise<Counters<File>> {
  return readCounterFolder(host, `${path}/statistics`, files, keptCount);
}
