import { switchFlag, type Flag } from '../config/flag.js';
import type { NameFilter } from '../config/name-filter.js';
import type { Settings } from '../config/settings.js';
import type { Host } from '../host/host.js';
import type { FieldMetrics, Metric } from './metric.js';
import type { Sink } from './sink.js';

export interface Collect {
  (host: Host, out: Sink): void | Promise<void>;
  /** Gives back what it holds of the kernel, when a reload has switched it off or replaced it. */
  close?: () => void;
}

interface Declarations {
  readonly name: string;
  /** What it reports, in one short sentence for `--help` and the reference. */
  readonly summary: string;
  /** Off unless `--collector.NAME` is given. */
  readonly optIn?: boolean;
  /** Giving one of these flags switches it on as well, unless it is switched off by name. */
  readonly impliedBy?: readonly Flag[];
  /** All of it is inventory: its last result stands until a device event, or for this long. Never for counters. */
  readonly refreshMillis?: number;
  /** What it reads comes with a device or a kernel module. So finding nothing is inventory, and stands until a device event. */
  readonly comesWithDevice?: boolean;
  /** The series that it lacks where no C function can be called, for the warning at start. */
  readonly needsNativeCallsFor?: string;
  readonly metrics: readonly (Metric | FieldMetrics)[];
  readonly flags?: readonly (Flag | NameFilter)[];
}

/**
 * A collector with flags or a memory has `create`, which runs once at start. It reads the settings, throws
 * `UsageError` for bad ones, and returns the function that collects.
 */
type CollectorDefinition = Declarations & ({ collect: Collect } | { create: (settings: Settings) => Collect });

export interface Collector extends Declarations {
  readonly metrics: readonly Metric[];
  readonly flags: readonly Flag[];
  /** `--collector.NAME` */
  readonly enabledFlag: Flag<boolean>;
  readonly create: (settings: Settings) => Collect;
}

export function defineCollector(definition: CollectorDefinition): Collector {
  const { name, summary, optIn = false, metrics, flags = [] } = definition;
  return {
    ...definition,
    optIn,
    metrics: metrics.flatMap((declared) => ('fields' in declared ? declared.metrics : declared)),
    flags: flags.flatMap((declared) => ('resolve' in declared ? declared.flags : declared)),
    enabledFlag: switchFlag(`collector.${name}`, summary, !optIn),
    create: 'create' in definition ? definition.create : () => definition.collect,
  };
}

export const disableDefaultsFlag = switchFlag(
  'collector.disable-defaults',
  'Run only the collectors that are switched on by name.',
);

export function enabledCollectors(collectors: readonly Collector[], settings: Settings): Collector[] {
  const onlyNamed = settings.get(disableDefaultsFlag);
  return collectors.filter(({ enabledFlag, impliedBy = [] }) => {
    if (settings.isGiven(enabledFlag)) return settings.get(enabledFlag);
    return impliedBy.some((flag) => settings.isGiven(flag)) || (settings.get(enabledFlag) && !onlyNamed);
  });
}
