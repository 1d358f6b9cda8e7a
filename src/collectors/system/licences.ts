import { listFlag } from '../../config/flag.js';
import type { Settings } from '../../config/settings.js';
import { blaming } from '../../config/usage-error.js';
import { groupBy } from '../../facts/group-by.js';
import type { Licence } from '../../facts/licence.js';
import { sum } from '../../facts/sum.js';
import { FollowedFiles } from '../../files/followed-files.js';
import type { Host } from '../../host/host.js';
import { honouredLicences, parseLicenceFile, type LicenceFile } from '../../linux/system/flexlm.js';
import { capped } from '../../metrics/capped.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

export const MAX_LICENCE_FILE_BYTES = 4 * 2 ** 20;
const MAX_POOLS = 2048;

/** With the last day among the labels, seats that end on different days stay apart. */
const LABELS = ['feature', 'vendor', 'version', 'expires'] as const;

const info = gauge(
  'sysinfo_license_info',
  `Each licensed feature and its last day or "permanent", up to ${MAX_POOLS}.`,
  LABELS,
);
const seats = gauge(
  'sysinfo_license_seats',
  'Seats that the licence grants. Absent where they are not counted.',
  LABELS,
);
const expiry = gauge(
  'sysinfo_license_expiry_timestamp_seconds',
  "The end of the licence's last day in UTC, in Unix time. Absent where it is permanent.",
  LABELS,
);

const licenceFilesFlag = listFlag('collector.licenses.file', 'A FlexLM licence file to report on.', (path) => path, {
  placeholder: 'FILE',
});

export const licences = defineCollector({
  name: 'licenses',
  summary: 'Seats and expiry of the FlexLM licence files that you name.',
  optIn: true,
  impliedBy: [licenceFilesFlag],
  metrics: [info, seats, expiry],
  flags: [licenceFilesFlag],
  create(settings) {
    const files = licencePaths(settings).map(followLicenceFile);
    return async (host, out) => addLicences(out, honouredLicences(await Promise.all(files.map((read) => read(host)))));
  },
});

export function licencePaths(settings: Settings): string[] {
  return [...new Set(settings.get(licenceFilesFlag))];
}

/** A file that goes bad is a fault, and its last good contents stand: an alert on their expiry must still fire. */
function followLicenceFile(path: string): (host: Host) => Promise<LicenceFile> {
  const file = blaming(
    undefined,
    () => new FollowedFiles((read) => parseLicenceFile(read(path), path), MAX_LICENCE_FILE_BYTES),
  );
  return async (host) => {
    await file.refresh();
    if (file.problem !== undefined) host.fault(path, file.problem);
    return file.value;
  };
}

export function addLicences(out: Sink, all: readonly Licence[]): void {
  const pools = groupBy(all, ({ feature, vendor, version, expiresAtSeconds }) =>
    [feature, vendor, version, lastDay(expiresAtSeconds)].join('\n'),
  );
  for (const pool of capped(out, [...pools.values()], MAX_POOLS)) {
    const [{ feature, vendor, version, expiresAtSeconds }] = pool;
    const labels = [feature, vendor, version, lastDay(expiresAtSeconds)] as const;
    const counted = pool.filter((licence) => Number.isFinite(licence.seats));
    out.add(info, 1, ...labels);
    const seatCount = counted.length > 0 ? sum(counted, (licence) => licence.seats) : undefined;
    out.add(seats, seatCount, ...labels);
    out.add(expiry, Number.isFinite(expiresAtSeconds) ? expiresAtSeconds : undefined, ...labels);
  }
}

function lastDay(expiresAtSeconds: number | undefined): string | undefined {
  if (expiresAtSeconds === Infinity) return 'permanent';
  const date = new Date(((expiresAtSeconds ?? NaN) - 1) * 1000);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString().slice(0, 10);
}
