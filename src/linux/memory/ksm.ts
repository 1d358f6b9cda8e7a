// Kernel samepage merging, as Documentation/admin-guide/mm/ksm.rst describes its files.
import type { Host } from '../../host/host.js';
import { attributes, type FactsOf } from '../parse/attributes.js';
import { decimal, millis } from '../parse/values.js';

const ksmAttributes = attributes({
  fullScans: ['full_scans', decimal],
  mergesAcrossNodes: ['merge_across_nodes', decimal],
  sharedPages: ['pages_shared', decimal],
  sharingPages: ['pages_sharing', decimal],
  pagesPerScan: ['pages_to_scan', decimal],
  unsharedPages: ['pages_unshared', decimal],
  volatilePages: ['pages_volatile', decimal],
  profitBytes: ['general_profit', decimal],
  mode: ['run', decimal],
  sleepSeconds: ['sleep_millisecs', millis],
});

export function readKsm(host: Host): FactsOf<typeof ksmAttributes> {
  return ksmAttributes.read(host, '/sys/kernel/mm/ksm');
}
