import { readPressure } from '../../linux/kernel/pressure.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics } from '../../metrics/metric.js';

const cpu = fieldMetrics([], {
  someSeconds: counter('node_pressure_cpu_waiting_seconds_total', 'Time in which some task waited for a CPU.'),
});
const io = fieldMetrics([], {
  someSeconds: counter('node_pressure_io_waiting_seconds_total', 'Time in which some task waited for I/O.'),
  fullSeconds: counter('node_pressure_io_stalled_seconds_total', 'Time in which every busy task waited for I/O.'),
});
const memory = fieldMetrics([], {
  someSeconds: counter('node_pressure_memory_waiting_seconds_total', 'Time in which some task waited for memory.'),
  fullSeconds: counter(
    'node_pressure_memory_stalled_seconds_total',
    'Time in which every busy task waited for memory.',
  ),
});
const irq = fieldMetrics([], {
  fullSeconds: counter('node_pressure_irq_stalled_seconds_total', 'Time that tasks lost to interrupt handling.'),
});

export const pressure = defineCollector({
  name: 'pressure',
  summary: 'Time that tasks lost waiting for CPU, memory and I/O.',
  metrics: [cpu, io, memory, irq],
  collect(host, out) {
    out.addFields(cpu, readPressure(host, 'cpu'));
    out.addFields(io, readPressure(host, 'io'));
    out.addFields(memory, readPressure(host, 'memory'));
    out.addFields(irq, readPressure(host, 'irq'));
  },
});
