// /proc/spl/kstat/zfs: a file for each subsystem, and a folder for each imported pool.
import type { Host } from '../../host/host.js';
import { readText } from '../parse/attributes.js';
import { parseKstat, type Kstat } from './kstat.js';

const ROOT = '/proc/spl/kstat/zfs';

type Numbers = Kstat['numbers'];
const NO_NUMBERS: Numbers = new Map();

export interface ZfsPool {
  readonly name: string;
  /** In lower case: online, degraded, suspended and so on. */
  readonly state: string | undefined;
  /** Empty since OpenZFS 2.1. */
  readonly io: Numbers;
}

export function hasZfs(host: Host): boolean {
  return host.exists(ROOT);
}

/** `file` is a name such as `arcstats`. */
export function readZfsSubsystem(host: Host, file: string): Numbers {
  return host.parse(`${ROOT}/${file}`, parseKstat)?.numbers ?? NO_NUMBERS;
}

export function readZfsPools(host: Host): ZfsPool[] {
  return host
    .list(ROOT)
    .filter((name) => host.stat(`${ROOT}/${name}`)?.isDirectory())
    .map((name) => ({
      name,
      state: readText(host, `${ROOT}/${name}/state`)?.toLowerCase(),
      io: host.parse(`${ROOT}/${name}/io`, parseKstat)?.numbers ?? NO_NUMBERS,
    }));
}

/** The mounted datasets and volumes of a pool. There can be thousands, so they are read one by one, and none is kept. */
export function* readZfsDatasets(host: Host, pool: string): Generator<{ name: string; numbers: Numbers }> {
  for (const file of host.list(`${ROOT}/${pool}`).filter((entry) => entry.startsWith('objset-'))) {
    const path = `${ROOT}/${pool}/${file}`;
    const { numbers, texts } = parseKstat(host.read(path) ?? '', (problem) => host.fault(path, problem));
    const name = texts.get('dataset_name');
    if (name !== undefined) yield { name, numbers };
  }
}
