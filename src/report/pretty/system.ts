import { formatCpuList } from '../../facts/cpu.js';
import { humanBytes, humanDuration } from '../../text/units.js';
import { uptimeSeconds } from '../clock.js';
import type { Detail, DeviceFacts, Report } from '../model.js';
import { isMemoryModule } from '../to-facts.js';
import { topologyOf } from '../topology.js';
import { bold, branch, bytes, counted, dim, figure, joined, labelled, usage, type Row, type Section } from './table.js';

export function detailRows(details: readonly Detail[] = [], indent = ''): Row[] {
  return details.map(({ keyword = '', label = keyword, value }) => [dim(indent + label), value]);
}

/** Models often start with their maker's name, and a virtio disk has a number for its maker. */
export function productName({ vendor, model }: Pick<DeviceFacts, 'vendor' | 'model'>): string {
  return joined(' ', model?.startsWith(vendor ?? '') !== true && vendor?.replace(/^0x[\da-f]+$/, ''), model);
}

export function systemSection({ general = {}, memory }: Report): Section {
  const { hypervisor, container, isSecureBoot, architecture, kernelArchitecture } = general;
  const uptime = uptimeSeconds(general);
  const size = (count: number | undefined): string | undefined => (count === undefined ? undefined : humanBytes(count));
  const rows = labelled(
    ['Host', joined(', ', general.hostName, general.hostAliases?.join(', '))],
    ['Addresses', general.hostAddresses?.join(', ')],
    ['Machine', productName({ vendor: general.maker, model: general.model })],
    ['Serial number', general.serial],
    ['Host ID', general.hostId],
    ['Runs in', joined(', ', container !== 'none' && container, hypervisor !== 'none' && hypervisor)],
    [
      'Firmware',
      joined(
        ', ',
        joined(' ', general.firmwareVendor, general.firmwareVersion),
        general.firmwareDate,
        general.firmwareKind?.replace(/^(uefi|bios)$/, (kind) => kind.toUpperCase()),
        isSecureBoot !== undefined && `Secure Boot ${isSecureBoot ? 'on' : 'off'}`,
      ),
    ],
    [
      'Distribution',
      general.distribution ??
        joined(' ', general.distributionName ?? general.distributionId, general.distributionVersion),
    ],
    ['Kernel', joined(' ', general.osName, general.osVersion)],
    ['Kernel build', general.kernelVersion],
    ['Architecture', joined(', ', kernelArchitecture, architecture !== kernelArchitecture && architecture)],
    ['C library', general.cLibrary],
    ['Init', general.initSystem],
    // The memory section says more, where there is one.
    ['Memory', memory?.length ? undefined : size(general.memoryBytes)],
    ['Virtual memory', memory?.length ? undefined : size(general.virtualMemoryBytes)],
    ['Booted', joined(', up ', general.bootTime?.replace('T', ' '), uptime !== undefined && humanDuration(uptime))],
    ['Report made', general.currentTime?.replace('T', ' ')],
  );
  return { title: 'System', tables: [[...rows, ...detailRows(general.details)]] };
}

export function processorSection(report: Report): Section {
  const { sockets, cores, threads, models, caches } = topologyOf(report);
  const cpuList = (cpus: readonly number[]): string | false =>
    cpus.length !== threads && `CPU${cpus.length === 1 ? '' : 's'} ${formatCpuList(cpus)}`;
  const totals = joined(
    ', ',
    counted(sockets, 'socket'),
    counted(cores, 'core'),
    counted(threads, cores ? 'thread' : 'CPU'),
  );
  const modelRows = models.map(({ cpus, vendor, name, stepping, microcode, clockHertz }) => [
    bold(name ?? vendor),
    clockHertz === undefined ? undefined : humanHertz(clockHertz),
    dim(joined(', ', cpuList(cpus), stepping && `stepping ${stepping}`, microcode && `microcode ${microcode}`)),
  ]);
  const cacheRows = caches.map(({ level, type, sizeBytes, instances, ways, lineBytes, cpus }, index) => [
    `${branch(index, caches.length)}L${level}${type === 'unified' ? '' : ` ${type}`}`,
    bytes(sizeBytes),
    instances === undefined ? undefined : `× ${instances}`,
    dim(joined(', ', ways && `${ways}-way`, lineBytes && `${lineBytes} B lines`, cpuList(cpus))),
  ]);
  const named = models.length > 0 ? modelRows : [[bold(report.general?.cpuModel)]];
  return { title: 'Processors', tables: [named, [[totals]], cacheRows] };
}

function humanHertz(hertz: number): string {
  return hertz < 1e9 ? `${Math.round(hertz / 1e6)} MHz` : `${Number((hertz / 1e9).toPrecision(3))} GHz`;
}

/** All of /proc/meminfo is listed only where the report has nothing else. */
export function memorySection(report: Report): Section {
  const { memory = [], numa = [], device = [] } = report;
  const sizes = new Map(memory.map(({ name, sizeBytes }) => [name, sizeBytes]));
  const bar = (label: string, totalBytes = 0, freeBytes?: number): Row[] =>
    totalBytes === 0
      ? []
      : [
          [
            label,
            bytes(totalBytes),
            ...usage(freeBytes === undefined ? undefined : totalBytes - freeBytes, totalBytes),
          ],
        ];
  const bars = [
    ...bar('RAM', sizes.get('MemTotal'), sizes.get('MemAvailable')),
    ...bar('Swap', sizes.get('SwapTotal'), sizes.get('SwapFree')),
  ];
  // A single node says nothing that the first bar does not.
  const nodes = (numa.length > 1 || bars.length === 0 ? numa : []).map(({ node, cpus, sizeBytes, freeBytes }) => [
    `NUMA node ${node}`,
    bytes(sizeBytes),
    freeBytes === undefined ? undefined : `${humanBytes(freeBytes)} free`,
    dim(cpus === undefined ? 'no CPUs' : `CPUs ${cpus}`),
  ]);
  const modules = device
    .filter(isMemoryModule)
    .map(({ name, capacityBytes, module, vendor, partNumber, serial, speed }) => [
      name,
      bytes(capacityBytes),
      joined(' ', module?.type, module?.formFactor),
      figure(module?.transfersPerSecond === undefined ? speed : `${module.transfersPerSecond / 1e6} MT/s`),
      dim(joined(', ', joined(' ', vendor, partNumber), serial && `serial ${serial}`)),
    ]);
  const fields = memory.map(({ name, sizeBytes, pages }) => [
    dim(name),
    pages === undefined ? bytes(sizeBytes) : figure(pages),
  ]);
  const filledClasses = Object.values(report).filter((facts) => Object.keys(facts).length > 0);
  const isListed = bars.length === 0 || filledClasses.length === 1;
  return { title: 'Memory', tables: [bars, nodes, modules, isListed ? fields : []] };
}
