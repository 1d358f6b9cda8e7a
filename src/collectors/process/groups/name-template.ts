// The part of Go's template language that process-exporter's users write: text, and fields between {{ and }}.
import { posix } from 'node:path';
import type { Task } from '../../../facts/process.js';
import type { Host } from '../../../host/host.js';
import { startTimeSeconds } from '../../../linux/process/process-details.js';
import { readCgroupPaths, readTaskStatus } from '../../../linux/process/process-files.js';
import { readUserName } from '../../../linux/process/user-names.js';
import { quote } from '../../../text/quote.js';
import { suggestion } from '../../../text/spelling.js';

/** A process that a rule has matched. */
export interface Subject {
  readonly host: Host;
  readonly task: Task;
  readonly commandLine: readonly string[];
  readonly captures: ReadonlyMap<string, string>;
}

type Render = (subject: Subject) => string;

export interface NameTemplate {
  readonly render: Render;
  readonly needsCommandLine: boolean;
  /** The name, where it has no fields. */
  readonly fixedText: string | undefined;
}

const exeFull: Render = ({ task, commandLine }) => commandLine[0] ?? task.name;
const exeBase: Render = ({ task, commandLine: [path] }) => (path === undefined ? task.name : posix.basename(path));

/** Lists, maps and times are spelled as Go prints them, so that groups keep their names. */
const FIELDS = new Map<string, Render>([
  ['.Comm', ({ task }) => task.name],
  ['.ExeBase', exeBase],
  ['.ExeFull', exeFull],
  ['.Username', userName],
  ['.PID', ({ task }) => String(task.pid)],
  ['.StartTime', startTime],
  ['.Cgroups', ({ host, task }) => `[${readCgroupPaths(host, task.pid).join(' ')}]`],
  ['.Matches', allCaptures],
]);

/** `{{- ` and ` -}}` also take the white space beside them. */
const ACTION = /(?:(?<!\s)\s*\{\{-\s|\{\{)([^{}]*?)(?:\s-\}\}\s*|\}\})/;
const CAPTURE = /^\.Matches\.(\w+)$|^index\s+\.Matches\s+"(\w+)"$/;

const MAX_TEMPLATE_LENGTH = 1024;

/** Throws an error that names the cause. */
export function compileNameTemplate(text: string, captureNames: readonly string[]): NameTemplate {
  if (text.length > MAX_TEMPLATE_LENGTH) throw new Error(`the name is longer than ${MAX_TEMPLATE_LENGTH} characters`);
  const parts = text.split(ACTION).map((part, index): Render => {
    if (index % 2 === 1) return compileAction(part.trim(), captureNames);
    if (part.includes('{{')) throw new Error(`the name ${quote(text)} has a {{ without its }}`);
    return () => part;
  });
  return {
    render: (subject) => parts.map((render) => render(subject)).join(''),
    needsCommandLine: parts.includes(exeBase) || parts.includes(exeFull),
    fixedText: parts.length === 1 ? text : undefined,
  };
}

function compileAction(action: string, captureNames: readonly string[]): Render {
  const field = FIELDS.get(action);
  if (field !== undefined) return field;
  const [, dotted, indexed] = CAPTURE.exec(action) ?? [];
  const capture = dotted ?? indexed;
  if (capture === undefined) {
    const hint =
      suggestion(action, FIELDS.keys()) || `; a name can use ${[...FIELDS.keys()].join(', ')} and .Matches.NAME`;
    throw new Error(`${quote(`{{${action}}}`)} is not supported${hint}`);
  }
  if (!captureNames.includes(capture)) {
    const hint = suggestion(capture, captureNames.filter(Boolean));
    throw new Error(`no cmdline pattern of this entry has a capture (?P<${capture}>...)${hint}`);
  }
  return ({ captures }) => captures.get(capture) ?? '';
}

function userName({ host, task }: Subject): string {
  const { userId } = readTaskStatus(host, `/proc/${task.pid}`);
  return userId === undefined ? '' : (readUserName(host, userId) ?? String(userId));
}

function startTime({ host, task }: Subject): string {
  const iso = new Date(Math.round((startTimeSeconds(host, task) ?? 0) * 1000)).toISOString();
  return iso.replace('T', ' ').replace(/(?:\.000|0{0,2})Z$/, ' +0000 UTC');
}

function allCaptures({ captures }: Subject): string {
  const pairs = [...captures.keys()].sort().map((name) => `${name}:${captures.get(name) ?? ''}`);
  return `map[${pairs.join(' ')}]`;
}
