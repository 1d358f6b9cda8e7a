// The names, units and attributes of the OpenTelemetry Collector's hostmetrics receiver.
import type { CpuMeasures } from './cpu.js';
import { filesystemFullness, filesystemUsage, inodeUsage } from './filesystem.js';
import * as shared from './measures.js';
import * as memory from './memory.js';
import {
  counter,
  family,
  gauge,
  level,
  measure,
  pointsBy,
  renamed,
  scaled,
  spelling,
  type Renaming,
  type Row,
} from './table.js';

/** The receiver multiplies every paging counter by this, whatever the page size. Views built on it expect the same. */
const PAGING_FACTOR = 4096;

const CPU: Record<string, Renaming> = {
  cpu: ['cpu', (number) => `cpu${number}`],
  mode: ['state', spelling({ iowait: 'wait', irq: 'interrupt' })],
};

const memoryStates: memory.States = (bytes) => ({
  ...memory.mainStates(bytes),
  buffered: bytes('Buffers'),
  slab_reclaimable: bytes('SReclaimable'),
  slab_unreclaimable: bytes('SUnreclaim'),
});

const pagingOperations = renamed(memory.pagingOperations, { direction: ['direction', (way) => `page_${way}`] });

const weightedDiskTime = family('Time multiplied by requests in flight.', 'node_disk_io_time_weighted_seconds_total');

const connections = shared.tcpConnections({
  CLOSE: ['close'],
  CLOSE_WAIT: ['close_wait'],
  CLOSING: ['closing'],
  // Only Windows has this state, but the receiver reports it everywhere.
  DELETE: [],
  ESTABLISHED: ['established'],
  FIN_WAIT_1: ['fin_wait1'],
  FIN_WAIT_2: ['fin_wait2'],
  LAST_ACK: ['last_ack'],
  LISTEN: ['listen'],
  SYN_RECV: ['syn_recv'],
  SYN_SENT: ['syn_sent'],
  TIME_WAIT: ['time_wait'],
});

const RESTING_STATES = { sleeping: ['S'], idle: ['I'], stopped: ['T', 't'], zombies: ['Z'] };

const processes = measure('Processes in each state. Running and blocked count threads.', (reading) =>
  pointsBy('status', {
    running: reading.value('node_procs_running'),
    blocked: reading.value('node_procs_blocked'),
    ...shared.countStates(reading, 'node_processes_state', RESTING_STATES),
  }),
);

export function hostmetricsTable(cpu: CpuMeasures): Row[] {
  return [
    ...shared.rows,

    counter('system.cpu.time', 's', renamed(cpu.time, CPU)),
    gauge('system.cpu.utilization', '1', renamed(cpu.utilization, CPU)),
    gauge('system.cpu.frequency', 'Hz', renamed(shared.cpuFrequency, CPU)),

    level('system.memory.usage', 'By', memory.memoryUsage('Memory in each state.', memoryStates)),
    gauge('system.memory.utilization', '1', memory.memoryUtilization(memoryStates)),

    level('system.paging.usage', 'By', memory.swapUsage),
    gauge('system.paging.utilization', '1', memory.swapUtilization),
    counter('system.paging.faults', '{faults}', scaled(memory.pageFaults, PAGING_FACTOR)),
    counter('system.paging.operations', '{operations}', scaled(pagingOperations, PAGING_FACTOR)),

    counter('system.disk.io', 'By', shared.diskBytes),
    counter('system.disk.operations', '{operations}', shared.diskOperations),
    counter('system.disk.operation_time', 's', shared.diskTime),
    counter('system.disk.merged', '{operations}', shared.diskMerges),
    counter('system.disk.io_time', 's', shared.diskBusyTime),
    counter('system.disk.weighted_io_time', 's', weightedDiskTime),
    level('system.disk.pending_operations', '{operations}', family('Requests in flight.', 'node_disk_io_now')),

    level('system.filesystem.usage', 'By', filesystemUsage),
    gauge('system.filesystem.utilization', '1', filesystemFullness),
    level('system.filesystem.inodes.usage', '{inodes}', inodeUsage),

    counter('system.network.io', 'By', shared.networkBytes),
    counter('system.network.errors', '{errors}', shared.networkErrors),
    counter('system.network.packets', '{packets}', shared.networkPackets),
    counter('system.network.dropped', '{packets}', shared.networkDrops),
    level('system.network.connections', '{connections}', connections),

    level('system.processes.count', '{processes}', processes),
    counter('system.processes.created', '{processes}', shared.forks),
  ];
}
