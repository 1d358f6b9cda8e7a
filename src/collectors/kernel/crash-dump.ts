import { TOPOLOGY_REFRESH_MILLIS } from '../../host/inventory.js';
import { readCrashReadiness } from '../../linux/kernel/crash-dump.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const readiness = fieldMetrics([], {
  isKernelLoaded: gauge('sysinfo_crash_kernel_loaded', 'Whether a kernel is loaded that would write a crash dump.'),
  reservedBytes: gauge('sysinfo_crash_kernel_reserved_bytes', 'Memory set aside for the crash kernel.'),
  pstoreRecords: gauge('sysinfo_crash_pstore_records', 'Records that earlier boots have left in pstore.'),
  archivedPstoreEntries: gauge('sysinfo_crash_pstore_archived_entries', "Entries in systemd's archive of pstore."),
  rebootDelaySeconds: gauge(
    'sysinfo_crash_reboot_delay_seconds',
    'Wait between a panic and the reboot. 0 is for ever, and less than 0 is none.',
  ),
});

const panics = gauge('sysinfo_crash_panic_enabled', 'Whether the kernel panics on this event.', ['event']);

export const crashDump = defineCollector({
  name: 'crash_dump',
  summary: 'The crash kernel, pstore records and panic settings.',
  refreshMillis: TOPOLOGY_REFRESH_MILLIS,
  metrics: [readiness, panics],
  collect(host, out) {
    const facts = readCrashReadiness(host);
    out.addFields(readiness, facts);
    for (const [event, isEnabled] of Object.entries(facts.panicsOn)) out.add(panics, isEnabled, event);
  },
});
