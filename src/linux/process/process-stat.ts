import type { Task } from '../../facts/process.js';
import type { Host } from '../../host/host.js';
import { pageSizeBytes } from '../../host/own-process.js';
import { badLine } from '../parse/table.js';
import { decimal } from '../parse/values.js';

const PF_KTHREAD = 0x00200000;

/** proc(5) numbers the fields from 1, and the state is the first after the name. */
const STATE_FIELD = 3;
const PROCESSOR_FIELD = 39;
const IO_WAIT_FIELD = 42;

/** The state, then fields 4 to 24, the last with its end so that it has lost no digits. */
const REQUIRED_FIELDS = /^[A-Za-z](?: -?\d{1,20}){21}(?: |\n$)/;

/** A name can hold anything, line breaks and brackets too, so it runs from the first `(` to the last `)`. */
export function parseTaskStat(text: string, pid: number): Task | undefined {
  const nameStart = text.indexOf('(') + 1;
  const nameEnd = text.lastIndexOf(')');
  const rest = text.slice(nameEnd + 2);
  if (nameStart === 0 || nameEnd < nameStart || !REQUIRED_FIELDS.test(rest)) return undefined;
  const fields = rest.split(' ', IO_WAIT_FIELD - STATE_FIELD + 1);
  const field = (number: number): number => Number(fields[number - STATE_FIELD]);
  return {
    pid,
    parentPid: field(4),
    name: text.slice(nameStart, nameEnd),
    state: rest.charAt(0),
    isKernelThread: (field(9) & PF_KTHREAD) !== 0,
    minorFaults: field(10),
    majorFaults: field(12),
    userTicks: field(14),
    systemTicks: field(15),
    priority: field(18),
    nice: field(19),
    threadCount: field(20),
    startTicks: field(22),
    virtualBytes: field(23),
    residentBytes: field(24) * pageSizeBytes(),
    cpu: decimal(fields[PROCESSOR_FIELD - STATE_FIELD]),
    ioWaitTicks: decimal(fields[IO_WAIT_FIELD - STATE_FIELD]),
  };
}

/** `folder` is /proc or /proc/PID/task. Undefined where the task has gone, which can also show as an empty file. */
export function readTask(host: Host, folder: string, pid: number): Task | undefined {
  const path = `${folder}/${pid}/stat`;
  const text = host.read(path);
  if (text === undefined || text === '') return undefined;
  const task = parseTaskStat(text, pid);
  if (task === undefined) host.fault(path, badLine(text));
  return task;
}

/** Undefined where this procfs does not show the agent. */
export function readOwnStartTicks(host: Host): number | undefined {
  return parseTaskStat(host.read('/proc/self/stat') ?? '', 0)?.startTicks;
}
