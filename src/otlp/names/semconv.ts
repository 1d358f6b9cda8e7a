// The names, units and attributes of OpenTelemetry's semantic conventions for system metrics, release 1.44.
import type { CpuMeasures } from './cpu.js';
import { filesystemShares, filesystemSize, filesystemUsage, inodeUsage } from './filesystem.js';
import * as shared from './measures.js';
import * as memory from './memory.js';
import {
  counter,
  family,
  gauge,
  level,
  measure,
  point,
  pointsBy,
  renamed,
  spelling,
  type Renaming,
  type Row,
} from './table.js';

const CPU: Record<string, Renaming> = {
  cpu: ['cpu.logical_number', Number],
  mode: ['cpu.mode', spelling({ irq: 'interrupt' })],
};
const MEMORY = { state: 'system.memory.state' };
const SLAB = { state: 'system.memory.linux.slab.state' };
const HUGE_PAGES = { state: 'system.memory.linux.hugepages.state' };
const PAGING = {
  device: 'system.device',
  direction: 'system.paging.direction',
  state: 'system.paging.state',
  type: 'system.paging.fault.type',
};
const DISK = { device: 'system.device', direction: 'disk.io.direction' };
const FILESYSTEM = {
  device: 'system.device',
  mode: 'system.filesystem.mode',
  mountpoint: 'system.filesystem.mountpoint',
  state: 'system.filesystem.state',
  type: 'system.filesystem.type',
};
const NETWORK = {
  device: 'network.interface.name',
  direction: 'network.io.direction',
  protocol: 'network.transport',
  state: 'network.connection.state',
};
const PACKETS = { ...NETWORK, device: 'system.device' };

const memoryStates: memory.States = (bytes) => ({ ...memory.mainStates(bytes), buffers: bytes('Buffers') });
const memoryUsage = memory.memoryUsage('Memory in each state.', memoryStates);
const slabUsage = memory.memoryUsage("The kernel's slab caches.", (bytes) => ({
  reclaimable: bytes('SReclaimable'),
  unreclaimable: bytes('SUnreclaim'),
}));

function meminfo(name: string, unit: string, field: string, description: string): Row {
  return level(`system.memory.linux.${name}`, unit, family(description, `node_memory_${field}`));
}

const diskSize = family('Size of the device.', 'sysinfo_block_device_size_bytes');

const connections = shared.tcpConnections({
  close_wait: ['close_wait'],
  closed: ['close'],
  closing: ['closing'],
  established: ['established'],
  fin_wait_1: ['fin_wait1'],
  fin_wait_2: ['fin_wait2'],
  last_ack: ['last_ack'],
  listen: ['listen'],
  syn_received: ['syn_recv'],
  syn_sent: ['syn_sent'],
  time_wait: ['time_wait'],
});

const PROCESS_STATES = { running: ['R'], sleeping: ['S', 'D', 'I', 'P'], stopped: ['T', 't'], defunct: ['Z', 'X'] };

const processes = measure('Processes in each state.', (reading) =>
  pointsBy('process.state', shared.countStates(reading, 'node_processes_state', PROCESS_STATES)),
);

const processLimit = measure('The lower of the limits on process ids and on threads.', (reading) => {
  const limits = ['processes', 'threads'].map((kind) => reading.value(`node_processes_max_${kind}`) ?? Infinity);
  return point(Math.min(...limits));
});

export function semconvTable(cpu: CpuMeasures): Row[] {
  return [
    ...shared.rows,

    counter('system.cpu.time', 's', renamed(cpu.time, CPU)),
    gauge('system.cpu.utilization', '1', renamed(cpu.utilization, CPU)),
    gauge('system.cpu.frequency', 'Hz', renamed(shared.cpuFrequency, CPU)),

    level('system.memory.usage', 'By', renamed(memoryUsage, MEMORY)),
    gauge('system.memory.utilization', '1', renamed(memory.memoryUtilization(memoryStates), MEMORY)),
    meminfo('available', 'By', 'MemAvailable_bytes', 'Memory that programs can get without swapping.'),
    meminfo('shared', 'By', 'Shmem_bytes', 'Shared memory and tmpfs.'),
    level('system.memory.linux.slab.usage', 'By', renamed(slabUsage, SLAB)),
    meminfo('hugepages.limit', '{page}', 'HugePages_Total', 'Huge pages in the pool.'),
    meminfo('hugepages.page_size', 'By', 'Hugepagesize_bytes', 'Size of a huge page.'),
    meminfo('hugepages.reserved', '{page}', 'HugePages_Rsvd', 'Huge pages promised but not yet used.'),
    meminfo('hugepages.surplus', '{page}', 'HugePages_Surp', "Huge pages beyond the pool's set size."),
    level('system.memory.linux.hugepages.usage', '{page}', renamed(memory.hugePageUsage, HUGE_PAGES)),
    gauge('system.memory.linux.hugepages.utilization', '1', renamed(memory.hugePageUtilization, HUGE_PAGES)),

    level('system.paging.usage', 'By', renamed(memory.swapUsage, PAGING)),
    gauge('system.paging.utilization', '1', renamed(memory.swapUtilization, PAGING)),
    counter('system.paging.faults', '{fault}', renamed(memory.pageFaults, PAGING)),
    counter('system.paging.operations', '{operation}', renamed(memory.pagingOperations, PAGING)),

    counter('system.disk.io', 'By', renamed(shared.diskBytes, DISK)),
    counter('system.disk.operations', '{operation}', renamed(shared.diskOperations, DISK)),
    counter('system.disk.operation_time', 's', renamed(shared.diskTime, DISK)),
    counter('system.disk.merged', '{operation}', renamed(shared.diskMerges, DISK)),
    counter('system.disk.io_time', 's', renamed(shared.diskBusyTime, DISK)),
    level('system.disk.limit', 'By', renamed(diskSize, DISK)),

    level('system.filesystem.usage', 'By', renamed(filesystemUsage, FILESYSTEM)),
    gauge('system.filesystem.utilization', '1', renamed(filesystemShares, FILESYSTEM)),
    level('system.filesystem.limit', 'By', renamed(filesystemSize, FILESYSTEM)),
    // Not in the conventions, but spelled their way.
    level('system.filesystem.inodes.usage', '{inode}', renamed(inodeUsage, FILESYSTEM)),

    counter('system.network.io', 'By', renamed(shared.networkBytes, NETWORK)),
    counter('system.network.errors', '{error}', renamed(shared.networkErrors, NETWORK)),
    counter('system.network.packet.count', '{packet}', renamed(shared.networkPackets, PACKETS)),
    counter('system.network.packet.dropped', '{packet}', renamed(shared.networkDrops, NETWORK)),
    level('system.network.connection.count', '{connection}', renamed(connections, NETWORK)),

    level('system.process.count', '{process}', processes),
    counter('system.process.created', '{process}', shared.forks),
    level('system.process.limit', '{thread}', processLimit),
  ];
}
