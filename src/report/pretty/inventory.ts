import type { InterfaceFacts, PackageFacts, Report, Variable } from '../model.js';
import { wallClockAt } from '../times.js';
import { detailRows, productName } from './system.js';
import {
  alarming,
  bold,
  branch,
  bytes,
  counted,
  dim,
  figure,
  joined,
  labelled,
  type Row,
  type Section,
} from './table.js';

export function networkSection({ netif = [], network = {} }: Report): Section {
  const settings = labelled(
    ['Gateway', joined(', ', network.gateway, network.gatewayIpv6)],
    ['DNS servers', network.dnsServers?.join(', ')],
    ['DNS domain', network.dnsDomain],
    ['NIS domain', network.nisDomain],
  );
  return { title: 'Network', tables: [netif.flatMap(interfaceRows), [...settings, ...detailRows(network.details)]] };
}

function interfaceRows(each: InterfaceFacts): Row[] {
  const { name, macAddress, mtuBytes, speedBitsPerSecond: speed, duplex, address, netmask } = each;
  const [first, ...others] = each.addresses ?? [joined('/', address, netmask)];
  // Loopback and tunnel drivers never report a state, and SysInfo has only the flag.
  const isUp = (each.state ?? 'unknown') === 'unknown' && each.flags?.includes('UP') === true;
  const rate = speed !== undefined && (speed >= 1e9 ? `${speed / 1e9} Gb/s` : `${speed / 1e6} Mb/s`);
  const notes = joined(', ', macAddress, rate, duplex && `${duplex} duplex`, mtuBytes && `MTU ${mtuBytes}`);
  const members = (each.members ?? []).map((member, index, { length }) => [
    branch(index, length) + member,
    each.downMembers?.includes(member) ? alarming('down') : undefined,
  ]);
  return [
    [bold(name), isUp ? 'up' : each.state, first, dim(notes)],
    ...others.map((other) => ['', '', other]),
    ...members,
  ];
}

export function printerSection({ printer = [] }: Report): Section {
  const rows = printer.map((each) => [
    bold(each.name),
    productName(each),
    each.deviceUri ?? joined(':', each.server, each.remoteQueue),
    alarming(joined(', ', each.isStopped && 'stopped', each.isAccepting === false && 'refusing jobs')),
    dim(joined(', ', each.description, each.location, each.isDefault && 'default')),
  ]);
  return { title: 'Printers', tables: [rows] };
}

export function licenceSection({ license = [] }: Report): Section {
  const rows = license.map(({ name, version, vendor, issuer, seats, expiresAtSeconds: expiry, isNodeLocked }) => [
    bold(name),
    version,
    figure(typeof seats === 'string' ? seats : counted(seats, 'seat')),
    typeof expiry === 'number' ? `until ${wallClockAt(expiry - 1)?.slice(0, 10) ?? ''}` : expiry,
    dim(joined(', ', vendor ?? issuer, isNodeLocked !== undefined && (isNodeLocked ? 'node-locked' : 'floating'))),
  ]);
  return { title: 'Licences', tables: [rows] };
}

export function siteSection({ siteinfo = [] }: Report): Section {
  const rows = siteinfo.map(({ name, variable = name, value, description }) => [
    dim(variable),
    value,
    dim(description),
  ]);
  return { title: 'Site', tables: [rows] };
}

export function variableSection(title: string, variables: readonly Variable[] = []): Section {
  return {
    title,
    tables: [variables.map(({ name, value, label }) => [name, value, dim(label === name ? '' : label)])],
  };
}

export function softwareSection({ software = [] }: Report): Section {
  const row = ({ name, version, revision, architecture, sizeBytes, summary }: PackageFacts): Row => {
    return [name, joined('-', version, revision), architecture, bytes(sizeBytes), dim(summary)];
  };
  const fileRows = ({ files = [] }: PackageFacts): Row[] =>
    files.map(({ path, linkTarget }) => [dim(`  ${joined(' -> ', path, linkTarget)}`)]);
  const hasFiles = software.some(({ files }) => files !== undefined);
  const tables = hasFiles ? software.flatMap((each) => [[row(each)], fileRows(each)]) : [software.map(row)];
  return { title: `Packages (${software.length})`, tables };
}
