// A report as the usual metrics. Nothing here reads the local host.
import { isIP } from 'node:net';
import { addNetworkIdentity } from '../collectors/addresses.js';
import { addBlockDevice, addPartition } from '../collectors/block-devices.js';
import { addCpuTopology } from '../collectors/cpu-topology.js';
import { addDevices } from '../collectors/devices.js';
import { addFilesystem } from '../collectors/filesystem.js';
import { collectors } from '../collectors/index.js';
import { addLicences } from '../collectors/licences.js';
import { addMemoryFields } from '../collectors/meminfo.js';
import { addMemoryModules } from '../collectors/memory-modules.js';
import { addOsRelease } from '../collectors/os.js';
import { addPackages } from '../collectors/packages.js';
import { addPlatform } from '../collectors/platform.js';
import { addPrinters } from '../collectors/printers.js';
import { addSite } from '../collectors/site.js';
import { stat } from '../collectors/stat.js';
import { unameInfo } from '../collectors/uname.js';
import type { Family } from '../metrics/family.js';
import { Sink } from '../metrics/sink.js';
import { addressesOf } from './addresses.js';
import { unixSeconds, uptimeSeconds } from './clock.js';
import * as facts from './to-facts.js';
import type { GeneralFacts, Report } from './model.js';
import { omitted, reportMetrics, skipped, uptime } from './own-metrics.js';
import type { ParsedReport } from './parse.js';
import { topologyOf } from './topology.js';

export const MAX_REPORT_SERIES = 50_000;

const DECLARED = [...collectors.flatMap(({ metrics }) => metrics), ...reportMetrics];

export function reportFamilies({ report, skippedCount }: Omit<ParsedReport, 'problems'>): Family[] {
  const out = new Sink(DECLARED, MAX_REPORT_SERIES);
  if (report.general !== undefined) addIdentity(out, report.general, report.network?.nisDomain);
  addHardware(out, report);
  addStorage(out, report);
  addInventory(out, report);
  const { families, omittedCount = 0 } = out.finish();
  out.add(skipped, skippedCount);
  out.add(omitted, omittedCount);
  return [...families, ...out.finish().families];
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
  const bootTime = stat.metrics.find(({ name }) => name === 'node_boot_time_seconds');
  if (bootTime !== undefined) out.add(bootTime, unixSeconds(general, 'bootTime'));
  out.add(uptime, uptimeSeconds(general));
}

function addHardware(out: Sink, report: Report): void {
  const { device = [] } = report;
  addMemoryFields(out, facts.memoryFields(report));
  addCpuTopology(out, topologyOf(report));
  addMemoryModules(out, facts.memoryModules(device));
  addDevices(out, facts.deviceTree(device));
}

function addStorage(out: Sink, { device = [], partition = [], filesys = [] }: Report): void {
  for (const disk of facts.blockDevices(device)) addBlockDevice(out, disk);
  for (const each of facts.partitions(partition)) addPartition(out, each);
  for (const { mount, measurement } of facts.filesystems(filesys)) addFilesystem(out, mount, measurement);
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
