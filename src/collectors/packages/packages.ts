import { integerFlag, patternFlag } from '../../config/flag.js';
import type { Pattern } from '../../config/pattern.js';
import { groupBy } from '../../facts/group-by.js';
import type { Package } from '../../facts/software.js';
import type { Host } from '../../host/host.js';
import { changeStamp, detached } from '../../host/large-file.js';
import { TOPOLOGY_REFRESH_MILLIS } from '../../host/inventory.js';
import { findPackageDatabases, scanDatabase, type PackageDatabase } from '../../linux/packages/packages.js';
import { readRebootRequired } from '../../linux/packages/reboot-required.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const DEFAULT_MAX_LISTED = 500;

const installed = gauge('sysinfo_packages_installed', 'Installed packages.', ['manager']);
const changed = gauge(
  'sysinfo_packages_last_change_timestamp_seconds',
  'When the package database was last written, in Unix time.',
  ['manager'],
);
const info = gauge('sysinfo_package_info', 'Each installed package that --collector.packages.include names.', [
  'manager',
  'name',
  'version',
  'architecture',
]);
const rebootRequired = gauge(
  'sysinfo_reboot_required',
  'Whether a package has asked for a reboot, or a kernel was installed since the last one.',
);

const includeFlag = patternFlag('collector.packages.include', 'Give the version of each package whose name matches.');
const maxFlag = integerFlag(
  'collector.packages.max',
  'The most packages of one manager to give versions for.',
  DEFAULT_MAX_LISTED,
  { min: 1, max: 100_000 },
);

/** The packages that get a series of their own. */
interface Selection {
  readonly include?: Pattern;
  readonly max?: number;
}

/** All that is kept of a database. */
class Summary {
  private count = 0;
  private omittedCount = 0;
  private readonly listed: Package[] = [];

  constructor(
    private readonly manager: string | undefined,
    private readonly selection: Selection,
  ) {}

  take(entry: { name(): string; details(): Package }): void {
    const { include, max = DEFAULT_MAX_LISTED } = this.selection;
    this.count++;
    if (include?.test(entry.name()) !== true) return;
    if (this.listed.length < max) {
      const { name, version, architecture } = entry.details();
      this.listed.push(detached({ name, version, architecture }));
    } else {
      this.omittedCount++;
    }
  }

  addTo(out: Sink): void {
    const { manager } = this;
    out.add(installed, this.count, manager);
    for (const { name, version, architecture } of this.listed)
      out.addInfo(info, { manager, name, version, architecture });
    if (this.selection.include !== undefined) out.omit(this.omittedCount);
  }
}

export const packages = defineCollector({
  name: 'packages',
  summary: 'Installed packages of dpkg, rpm, apk and pacman, and whether a reboot is due.',
  impliedBy: [includeFlag],
  refreshMillis: TOPOLOGY_REFRESH_MILLIS,
  metrics: [installed, changed, info, rebootRequired],
  flags: [includeFlag, maxFlag],
  create(settings) {
    const summarize = summarizer({ include: settings.get(includeFlag), max: settings.get(maxFlag) });
    return async (host, out) => {
      const databases = findPackageDatabases(host);
      const isRebootRequired = readRebootRequired(host);
      if (isRebootRequired || databases.length > 0) out.add(rebootRequired, isRebootRequired);
      for (const database of databases) {
        const summary = await summarize(host, database);
        if (summary === undefined) continue;
        summary.addTo(out);
        const file = host.stat(database.path);
        out.add(changed, file && Math.floor(file.mtimeMs / 1000), database.manager);
      }
    };
  },
});

/** Reads a database only when it has changed. Undefined where it cannot be read whole, as a part would be a wrong count. */
export function summarizer(
  selection: Selection,
): (host: Host, database: PackageDatabase) => Promise<Summary | undefined> {
  const known = new Map<string, { stamp: string; summary: Summary }>();
  return async (host, database) => {
    const { manager, path } = database;
    // SQLite commits to its log first.
    const stamp = changeStamp(host, path, `${path}-wal`);
    const last = known.get(manager);
    if (last?.stamp === stamp) return last.summary;
    const summary = new Summary(manager, selection);
    if (!(await scanDatabase(host, database, (entry) => summary.take(entry)))) return undefined;
    known.set(manager, { stamp, summary });
    return summary;
  };
}

export function addPackages(out: Sink, all: readonly Package[], selection: Selection = {}): void {
  for (const [manager, group] of groupBy(all, (found) => found.manager)) {
    const summary = new Summary(manager, selection);
    for (const found of group) summary.take({ name: () => found.name, details: () => found });
    summary.addTo(out);
  }
}
