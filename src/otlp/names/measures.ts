// Measures and rows that both the hostmetrics and the semconv table use.
import { sum } from '../../facts/sum.js';
import type { Reading } from './reading.js';
import { families, family, gauge, level, measure, point, pointsBy, type Measure, type Row } from './table.js';

export const cpuFrequency = family('Frequency of the CPU.', 'node_cpu_scaling_frequency_hertz');
export const forks = family('Processes and threads created.', 'node_forks_total');

const uptime = measure('Time since boot.', (reading) =>
  point(Math.floor(reading.timeMillis / 1000) - (reading.value('node_boot_time_seconds') ?? NaN)),
);

/** The rows that are the same in both. The conventions define no load average, so it keeps the receiver's name. */
export const rows: readonly Row[] = [
  level('system.cpu.logical.count', '{cpu}', family('Online CPUs, that is, hardware threads.', 'sysinfo_cpu_threads')),
  level('system.cpu.physical.count', '{cpu}', family('Cores with an online CPU.', 'sysinfo_cpu_cores')),
  gauge('system.cpu.load_average.1m', '{thread}', family('Load, averaged over 1 minute.', 'node_load1')),
  gauge('system.cpu.load_average.5m', '{thread}', family('Load, averaged over 5 minutes.', 'node_load5')),
  gauge('system.cpu.load_average.15m', '{thread}', family('Load, averaged over 15 minutes.', 'node_load15')),
  level('system.memory.limit', 'By', family('Usable memory.', 'node_memory_MemTotal_bytes')),
  gauge('system.uptime', 's', uptime),
];

function disk(description: string, read: string, write: string): Measure {
  return families(description, 'direction', { read: `node_disk_${read}_total`, write: `node_disk_${write}_total` });
}

export const diskBytes = disk('Bytes read and written.', 'read_bytes', 'written_bytes');
export const diskOperations = disk('Reads and writes completed.', 'reads_completed', 'writes_completed');
export const diskTime = disk('The time of all reads and writes, added up.', 'read_time_seconds', 'write_time_seconds');
export const diskMerges = disk('Reads and writes merged with a neighbour.', 'reads_merged', 'writes_merged');
export const diskBusyTime = family('Time with at least one request in flight.', 'node_disk_io_time_seconds_total');

function network(description: string, counted: string): Measure {
  return families(description, 'direction', {
    receive: `node_network_receive_${counted}_total`,
    transmit: `node_network_transmit_${counted}_total`,
  });
}

export const networkBytes = network('Bytes received and sent.', 'bytes');
export const networkPackets = network('Packets received and sent.', 'packets');
export const networkErrors = network('Packets that were bad or could not be sent.', 'errs');
export const networkDrops = network('Packets dropped.', 'drop');

/** For each state of a vocabulary, the values of the label `state` that count as it. */
type StateNames = Readonly<Record<string, readonly string[]>>;

/** A family that counts things by state has no series for a state that nothing is in. Here that is 0. */
export function countStates(reading: Reading, name: string, states: StateNames): Record<string, number> {
  const counts = reading.valuesBy('state', name);
  if (counts.size === 0) return {};
  const count = (members: readonly string[]): number => sum(members, (member) => counts.get(member));
  return Object.fromEntries(Object.entries(states).map(([state, members]) => [state, count(members)]));
}

export function tcpConnections(states: StateNames): Measure {
  return measure('TCP sockets in each state.', (reading) =>
    pointsBy('state', countStates(reading, 'node_tcp_connection_states', states), { protocol: 'tcp' }),
  );
}
