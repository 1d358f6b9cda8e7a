import type { Printer } from '../../facts/printer.js';
import { TOPOLOGY_REFRESH_MILLIS } from '../../host/inventory.js';
import { readPrinters } from '../../linux/system/cups.js';
import { capped } from '../../metrics/capped.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const MAX_PRINTERS = 1024;

const info = gauge('sysinfo_printer_info', `Each print queue, up to ${MAX_PRINTERS}.`, [
  'printer',
  'model',
  'location',
  'protocol',
  'server',
]);
const stopped = gauge('sysinfo_printer_stopped', 'Whether the queue has stopped printing.', ['printer']);
const accepting = gauge('sysinfo_printer_accepting_jobs', 'Whether the queue takes new jobs.', ['printer']);

export const printers = defineCollector({
  name: 'printers',
  summary: 'The print queues of CUPS.',
  optIn: true,
  refreshMillis: TOPOLOGY_REFRESH_MILLIS,
  metrics: [info, stopped, accepting],
  collect(host, out) {
    addPrinters(out, readPrinters(host));
  },
});

export function addPrinters(out: Sink, queues: readonly Printer[]): void {
  for (const { name, model, location, protocol, server, isStopped, isAccepting } of capped(out, queues, MAX_PRINTERS)) {
    out.addInfo(info, { printer: name, model, location, protocol, server });
    out.add(stopped, isStopped, name);
    out.add(accepting, isAccepting, name);
  }
}
