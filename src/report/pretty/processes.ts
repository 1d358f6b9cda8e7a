import { humanDuration } from '../../text/units.js';
import type { ProcessFacts, Report } from '../model.js';
import { bold, bytes, counted, dim, figure, type Cell, type Row, type Section } from './table.js';

const HEADINGS: Row = [
  figure('PID', 'dim'),
  figure('Parent', 'dim'),
  dim('User'),
  dim('State'),
  figure('Threads', 'dim'),
  figure('Resident', 'dim'),
  figure('CPU time', 'dim'),
  dim('Command'),
];

export function processSection({ process: all = [] }: Report): Section {
  const hasParts = all.some((each) => partTables(each).some(({ length }) => length > 0));
  const tables = hasParts
    ? all.flatMap((each) => [[HEADINGS, processRow(each)], ...partTables(each)])
    : [all.length === 0 ? [] : [HEADINGS, ...all.map(processRow)]];
  return { title: `Processes (${all.length})`, tables };
}

function processRow(each: ProcessFacts): Row {
  const { name = '', isKernelThread, commandLine = isKernelThread === true ? `[${name}]` : name } = each;
  return [
    figure(each.pid),
    figure(each.parentPid),
    each.userName ?? each.userId?.toString(),
    each.state,
    figure(each.threadCount),
    bytes(each.residentBytes),
    cpuTime(each),
    bold(commandLine),
  ];
}

function cpuTime({ userSeconds = 0, systemSeconds = 0 }: Pick<ProcessFacts, 'userSeconds' | 'systemSeconds'>): Cell {
  const seconds = userSeconds + systemSeconds;
  return figure(seconds < 60 ? `${seconds.toFixed(2)} s` : humanDuration(seconds));
}

function partTables({ threads = [], openFiles = [], numaNodes = [], regions = [] }: ProcessFacts): Row[][] {
  return [
    threads.map((each) => [dim('    thread'), figure(each.id), each.state, cpuTime(each), each.name]),
    openFiles.map(({ descriptor, target, offsetBytes }) => [
      dim('    file'),
      figure(descriptor),
      target,
      dim(offsetBytes ? `at byte ${offsetBytes}` : ''),
    ]),
    numaNodes.map(({ node, pages, sizeBytes }) => [
      dim('    node'),
      figure(node),
      counted(pages, 'page'),
      bytes(sizeBytes),
    ]),
    regions.map((each) => [
      dim('    region'),
      figure(each.startAddress),
      bytes(each.sizeBytes),
      each.permissions,
      each.path,
    ]),
  ];
}

export function socketSection({ socket = [] }: Report): Section {
  const rows = socket.map(({ protocol, address, port, userId, state, peerAddress, peerPort }) => [
    protocol,
    address,
    figure(port),
    state,
    peerAddress,
    figure(peerPort),
    dim(userId === undefined ? '' : `user ${userId}`),
  ]);
  return { title: 'Sockets', tables: [rows] };
}
