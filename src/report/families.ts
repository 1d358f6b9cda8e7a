// A report as the usual metrics. Nothing here reads the local host.
import { isIP } from 'node:net';
import { addNetworkIdentity } from '../collectors/net/addresses.js';
import { addBlockDevice, addPartition } from '../collectors/block/block-devices.js';
import { addCpuTopology } from '../collectors/cpu/cpu-topology.js';
import { addDevices } from '../collectors/hardware/devices.js';
import { addFilesystem } from '../collectors/fs/filesystem.js';
import { collectors } from '../collectors/index.js';
import { addLicences } from '../collectors/system/licences.js';
import { addMemoryFields } from '../collectors/memory/meminfo.js';
import { addMemoryModules } from '../collectors/memory/memory-modules.js';
import { addOsRelease } from '../collectors/system/os.js';
import { addPackages } from '../collectors/packages/packages.js';
import { addPlatform } from '../collectors/system/platform.js';
import { addPrinters } from '../collectors/system/printers.js';
import { addSite } from '../collectors/system/site.js';
import { bootTime } from '../collectors/cpu/stat.js';
import { unameInfo } from '../collectors/system/uname.js';
import { capped } from '../metrics/capped.js';
import type { Family } from '../metrics/family.js';
import { Sink } from '../metrics/sink.js';
import { addressesOf } from './addresses.js';
import { BoundedSink } from './bounded-sink.js';
import { unixSeconds, uptimeSeconds } from './clock.js';
import type { GeneralFacts, Report } from './model.js';
import { omitted, reportMetrics, skipped, uptime } from './own-metrics.js';
import type { ParsedReport } from './parse.js';
import { neverPause, type Pause } from './reading.js';
import * as facts from './to-facts.js';
import { topologyOf } from './topology.js';

/** Each is a metric name of its own. Linux has about 60. */
export const MAX_MEMORY_FIELDS = 256;

const DECLARED = [...collectors.flatMap(({ metrics }) => metrics), ...reportMetrics];

export async function reportFamilies(
  { report, skippedCount }: Omit<ParsedReport, 'problems'>,
  pause = neverPause,
): Promise<Family[]> {
  const out = new BoundedSink(DECLARED);
  await addReport(out, report, pause);
  const { families, omittedCount = 0 } = out.finish();
  const own = new Sink(reportMetrics);
  own.add(skipped, skippedCount);
  own.add(omitted, omittedCount);
  return [...families, ...own.finish().families];
}

async function addReport(out: Sink, report: Report, pause: Pause): Promise<void> {
  const { general, network, device = [], partition = [], filesys = [] } = report;
  if (general !== undefined) addIdentity(out, general, network?.nisDomain);
  addMemoryFields(out, capped(out, facts.memoryFields(report), MAX_MEMORY_FIELDS));
  await pause();
  const topology = topologyOf(report);
  await pause();
  addCpuTopology(out, topology);
  await pause();
  addMemoryModules(out, facts.memoryModules(device));
  addDevices(out, facts.deviceTree(device));
  for (const disk of device.filter(facts.isDisk)) {
    await pause();
    addBlockDevice(out, facts.blockDevice(disk), disk.disk?.unallocatedBytes);
  }
  for (const each of partition) {
    await pause();
    addPartition(out, facts.partition(each));
  }
  for (const each of filesys) {
    await pause();
    const measurement = facts.measurement(each);
    if (measurement !== undefined) addFilesystem(out, facts.mount(each), measurement);
  }
  addInventory(out, report);
}

function addIdentity(out: Sink, general: GeneralFacts, nisDomain: string | undefined): void {
  const { hostName, osName, osVersion, kernelVersion, kernelArchitecture = general.architecture } = general;
  if (hostName !== undefined || osName !== undefined) {
    out.addInfo(unameInfo, {
      domainname: nisDomain ?? '(none)',
      machine: kernelArchitecture,
      nodename: hostName,
      release: osVersion,
      sysname: osName,
      version: kernelVersion,
    });
  }
  addOsRelease(out, facts.osRelease(general));
  addPlatform(out, facts.platform(general));
  out.add(bootTime, unixSeconds(general, 'bootTime'));
  out.add(uptime, uptimeSeconds(general));
}

function addInventory(out: Sink, report: Report): void {
  const { network = {}, printer = [], license = [], siteinfo = [], software = [] } = report;
  const gateways = [network.gateway, network.gatewayIpv6].filter((address) => address !== undefined);
  addNetworkIdentity(out, {
    addresses: addressesOf(report),
    gateways: gateways.map((address) => ({ address, family: isIP(address) === 6 ? 'ipv6' : 'ipv4' })),
    resolver: { domain: network.dnsDomain, servers: network.dnsServers ?? [] },
  });
  addPrinters(out, printer);
  addLicences(out, facts.licences(license));
  addSite(out, facts.sitePairs(siteinfo));
  addPackages(out, facts.packages(software));
}
