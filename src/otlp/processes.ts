// The hostmetrics receiver's `process.*` metrics. Each process is a resource of its own, as it is there.
import type { Attributes } from '@opentelemetry/api';
import type { InstrumentationScope } from '@opentelemetry/core';
import type { Pattern } from '../config/pattern.js';
import type { Task } from '../facts/process.js';
import type { Host } from '../host/host.js';
import { TICKS_PER_SECOND } from '../linux/parse/values.js';
import { startTimeSeconds } from '../linux/process/process-details.js';
import { readTaskIo, readTaskStatus, readTaskTransfers } from '../linux/process/process-files.js';
import { ProcessMemoryReader } from '../linux/process/process-memory.js';
import { scanProcesses } from '../linux/process/process-scan.js';
import { readUserName } from '../linux/process/user-names.js';
import { wellFormed } from '../text/bytes.js';
import { NAME, VERSION } from '../version.js';
import type { ResourcePoints } from './encoding/request.js';
import type { NumberStream } from './names/stream.js';
import { point, pointsBy } from './names/table.js';
import { Timeline, type Temporality } from './timeline.js';

const SCOPE: InstrumentationScope = { name: NAME, version: VERSION };
const MAX_COMMAND_LINE_LENGTH = 4096;

/** The receiver's `process.disk.io` counts every read and write call, and views built on it expect the same. */
const SPELLINGS = {
  hostmetrics: { mode: 'state', wait: 'wait', direction: 'direction', readIo: readTaskTransfers },
  semconv: { mode: 'cpu.mode', wait: 'iowait', direction: 'disk.io.direction', readIo: readTaskIo },
};

export interface ProcessOptions {
  readonly names: keyof typeof SPELLINGS;
  readonly temporality: Temporality;
  /** For the command name. */
  readonly include: Pattern | undefined;
  readonly topCount: number;
  readonly maxCount: number;
  readonly withCommandLines: boolean;
  readonly isMetricWanted: (name: string) => boolean;
}

interface Followed {
  readonly attributes: Attributes;
  readonly timeline: Timeline;
}

const cpuTicks = ({ userTicks, systemTicks }: Task): number => userTicks + systemTicks;

/** A PID can be used again, and a new name means a new program. */
const identityOf = ({ pid, startTicks, name }: Task): string => `${pid} ${startTicks} ${name}`;

export class ProcessMetrics {
  /** Chosen, but over the cap. */
  omittedCount = 0;
  private followed = new Map<string, Followed>();
  private lastTicks = new Map<number, number>();
  private readonly memory = new ProcessMemoryReader();

  constructor(
    private readonly host: Host,
    private readonly options: ProcessOptions,
  ) {}

  /** Call it after a collection, whose scan of the processes it shares. `hostAttributes` go into each resource. */
  async read(hostAttributes: Attributes): Promise<ResourcePoints[]> {
    const [tasks, timeMillis, before] = [this.choose(await scanProcesses(this.host)), Date.now(), this.followed];
    const resources: ResourcePoints[] = [];
    const add = ({ attributes, timeline }: Followed, streams: readonly NumberStream[]): void => {
      const metrics = timeline.advance(streams, timeMillis);
      if (metrics.length > 0)
        resources.push({
          resource: { attributes: { ...hostAttributes, ...attributes } },
          scopeMetrics: [{ scope: SCOPE, metrics }],
        });
    };
    this.followed = new Map();
    for (const task of tasks) {
      const followed = before.get(identityOf(task)) ?? (await this.follow(task));
      this.followed.set(identityOf(task), followed);
      add(
        followed,
        this.streamsOf(task).filter(({ name }) => this.options.isMetricWanted(name)),
      );
    }
    for (const [identity, followed] of before) if (!this.followed.has(identity)) add(followed, []);
    return resources;
  }

  /** The busiest and the largest come first, so that many matches cannot push them out. */
  private choose(tasks: readonly Task[]): Task[] {
    const { include, topCount, maxCount } = this.options;
    const { lastTicks } = this;
    this.lastTicks = new Map(tasks.map((task) => [task.pid, cpuTicks(task)]));
    const top = (measure: (task: Task) => number): Task[] =>
      tasks
        .filter((task) => topCount > 0 && measure(task) > 0)
        .sort((a, b) => measure(b) - measure(a))
        .slice(0, topCount);
    const chosen = new Set([
      ...top((task) => cpuTicks(task) - (lastTicks.get(task.pid) ?? 0)),
      ...top((task) => task.residentBytes),
      ...tasks.filter(({ name }) => include?.test(name) === true),
    ]);
    this.omittedCount = Math.max(0, chosen.size - maxCount);
    return [...chosen].slice(0, maxCount);
  }

  private async follow(task: Task): Promise<Followed> {
    const { host, options } = this;
    const { userId } = readTaskStatus(host, `/proc/${task.pid}`);
    const words = options.withCommandLines ? await this.memory.commandLine(host, task.pid) : undefined;
    const texts = Object.entries({
      'process.executable.name': task.name,
      'process.executable.path': host.readLink(`/proc/${task.pid}/exe`),
      'process.owner': userId === undefined ? undefined : (readUserName(host, userId) ?? String(userId)),
      'process.command': words?.[0],
      'process.command_line': words?.join(' '),
    }).flatMap(([key, text]) => (text ? [[key, wellFormed(text.slice(0, MAX_COMMAND_LINE_LENGTH))] as const] : []));
    const startSeconds = startTimeSeconds(host, task);
    const origins = {
      boot: undefined,
      agentStart: undefined,
      unknown: startSeconds && Math.round(startSeconds * 1000),
    };
    return {
      attributes: { 'process.pid': task.pid, 'process.parent_pid': task.parentPid, ...Object.fromEntries(texts) },
      timeline: new Timeline(options.temporality, origins, { marksEnds: true }),
    };
  }

  private streamsOf(task: Task): NumberStream[] {
    const { mode, wait, direction, readIo } = SPELLINGS[this.options.names];
    const { readBytes: read, writtenBytes: write } = readIo(this.host, `/proc/${task.pid}`);
    const seconds = (ticks = NaN): number => ticks / TICKS_PER_SECOND;
    const times = {
      user: seconds(task.userTicks),
      system: seconds(task.systemTicks),
      [wait]: seconds(task.ioWaitTicks),
    };
    const rows = [
      ['process.cpu.time', 's', 'counter', 'CPU time in each state.', pointsBy(mode, times)],
      ['process.disk.io', 'By', 'counter', 'Bytes read and written.', pointsBy(direction, { read, write })],
      ['process.memory.usage', 'By', 'level', 'Resident memory.', point(task.residentBytes)],
      ['process.memory.virtual', 'By', 'level', 'Address space.', point(task.virtualBytes)],
    ] as const;
    return rows.map(([name, unit, kind, description, points]) => {
      return { name, unit, kind, description, points, isInteger: unit === 'By', origin: 'unknown' };
    });
  }
}
