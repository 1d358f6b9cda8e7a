import { ownLimit, ownMemory, ownOpenDescriptors } from '../host/own-process.js';
import { VERSION } from '../version.js';
import { counter, gauge } from './metric.js';
import type { OwnMetrics } from './own-metrics.js';
import { ownGauge } from './prom-client.js';

const buildInfo = gauge('sysinfo_exporter_build_info', 'The versions of the agent and of Node.js.', [
  'version',
  'nodeversion',
]);
const nodeExporterBuildInfo = gauge(
  'node_exporter_build_info',
  "The agent's version, for dashboards that find their hosts by this name.",
  ['branch', 'goarch', 'goos', 'goversion', 'revision', 'tags', 'version'],
);
const cpuTime = counter('process_cpu_seconds_total', 'CPU time that the agent has used.');
const residentMemory = gauge('process_resident_memory_bytes', "The agent's resident memory.");
const virtualMemory = gauge('process_virtual_memory_bytes', "The agent's address space.");
const maxVirtualMemory = gauge('process_virtual_memory_max_bytes', "The limit on the agent's address space.");
const openDescriptors = gauge('process_open_fds', 'File descriptors that the agent has open.');
const maxDescriptors = gauge('process_max_fds', "The limit on the agent's file descriptors.");
const startTime = gauge('process_start_time_seconds', 'When the agent started, in Unix time.');

export const buildMetrics = [buildInfo, nodeExporterBuildInfo];
export const processMetrics = [
  cpuTime,
  residentMemory,
  virtualMemory,
  maxVirtualMemory,
  openDescriptors,
  maxDescriptors,
  startTime,
];

const GO_ARCHITECTURES: Readonly<Record<string, string>> = { x64: 'amd64', ia32: '386' };

export function registerBuildMetrics(own: OwnMetrics): void {
  ownGauge(own, buildInfo).set({ version: VERSION, nodeversion: process.version }, 1);
  const goarch = GO_ARCHITECTURES[process.arch] ?? process.arch;
  const unknown = { branch: 'unknown', goversion: 'none', revision: 'unknown', tags: 'unknown' };
  ownGauge(own, nodeExporterBuildInfo).set({ ...unknown, goarch, goos: process.platform, version: VERSION }, 1);
}

export function registerProcessMetrics(own: OwnMetrics): void {
  const [addressSpaceBytes, descriptorLimit] = [ownLimit('Max address space'), ownLimit('Max open files')];
  let memory = ownMemory();
  own.observe(cpuTime, () => {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1e6;
  });
  own.observe(residentMemory, () => (memory = ownMemory()).residentBytes);
  own.observe(virtualMemory, () => memory.virtualBytes);
  own.observe(maxVirtualMemory, () => addressSpaceBytes);
  own.observe(openDescriptors, ownOpenDescriptors);
  own.observe(maxDescriptors, () => descriptorLimit);
  own.observe(startTime, () => Math.round(performance.timeOrigin) / 1000);
}
