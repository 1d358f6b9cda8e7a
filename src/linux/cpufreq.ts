// /sys/devices/system/cpu/cpu*/cpufreq. CPUs that share a clock link to one policy, which is read once.
import { groupBy } from '../facts/group-by.js';
import type { Host } from '../host/host.js';
import { TOPOLOGY_REFRESH_MILLIS } from '../host/refresh.js';
import { attributes, type FactsOf } from './attributes.js';
import { CPU_FOLDER, readCpuPlaces } from './cpus.js';
import { parseCpuinfo, readCpuinfo } from './cpuinfo.js';
import { readSlowFiles } from './slow-files.js';
import { splitFields } from './table.js';
import { decimal, nonEmpty, times } from './values.js';

const SPEED_FIELD = 'cpu mhz';

const kilohertz = times(1e3);

const abilities = attributes({
  hardwareMinHertz: ['cpuinfo_min_freq', kilohertz],
  hardwareMaxHertz: ['cpuinfo_max_freq', kilohertz],
  governors: ['scaling_available_governors', splitFields],
});

const choices = attributes({
  scalingMinHertz: ['scaling_min_freq', kilohertz],
  scalingMaxHertz: ['scaling_max_freq', kilohertz],
  governor: ['scaling_governor', nonEmpty],
});

/** These ask the CPU or its firmware, and some kernels sleep between two samples. */
const SPEED_FILES = {
  scalingHertz: 'scaling_cur_freq',
  hardwareHertz: 'cpuinfo_cur_freq',
  averageHertz: 'cpuinfo_avg_freq',
};
type Speed = keyof typeof SPEED_FILES;
type Speeds = Record<Speed, number | undefined>;

interface Policy {
  readonly folder: string;
  readonly cpus: readonly number[];
  readonly abilities: FactsOf<typeof abilities>;
  /** Those that the driver offers. */
  readonly speeds: readonly Speed[];
}

function scanPolicies(host: Host): Policy[] {
  const scaled = readCpuPlaces(host).filter(({ isOnline, folder }) => isOnline && host.exists(`${folder}/cpufreq`));
  const byPolicy = groupBy(scaled, ({ folder }) => host.resolveSysPath(`${folder}/cpufreq`) ?? `${folder}/cpufreq`);
  return [...byPolicy].map(([folder, places]) => ({
    folder,
    cpus: places.map(({ cpu }) => cpu),
    abilities: abilities.read(host, folder),
    speeds: (Object.keys(SPEED_FILES) as Speed[]).filter((speed) => host.exists(`${folder}/${SPEED_FILES[speed]}`)),
  }));
}

function listPolicies(host: Host): Policy[] {
  const version = `${host.read(`${CPU_FOLDER}/online`) ?? ''} ${host.list(`${CPU_FOLDER}/cpufreq`).length}`;
  return host.refreshed(scanPolicies, TOPOLOGY_REFRESH_MILLIS, version);
}

export type CpuFrequencies = Pick<Policy, 'cpus'> & FactsOf<typeof abilities> & FactsOf<typeof choices> & Speeds;

/** One entry for each policy that has an online CPU. */
export function readCpuFrequencies(host: Host): Promise<CpuFrequencies[]> {
  return Promise.all(
    listPolicies(host).map(async ({ folder, cpus, abilities, speeds }) => ({
      cpus,
      ...abilities,
      ...choices.read(host, folder),
      ...(await readSpeeds(host, folder, speeds)),
    })),
  );
}

async function readSpeeds(host: Host, folder: string, offered: readonly Speed[]): Promise<Speeds> {
  const paths = offered.map((speed) => `${folder}/${SPEED_FILES[speed]}`);
  const texts = await readSlowFiles(host, paths);
  const hertz = (speed: Speed): number | undefined => kilohertz(texts[offered.indexOf(speed)]);
  return {
    scalingHertz: hertz('scalingHertz'),
    hardwareHertz: hertz('hardwareHertz'),
    averageHertz: hertz('averageHertz'),
  };
}

export interface SampledFrequency {
  readonly cpu: number;
  readonly coreId: string | undefined;
  readonly packageId: string | undefined;
  readonly hertz: number | undefined;
}

/** Drivers that leave scaling to the CPU, such as intel_pstate, have no `cpuinfo_cur_freq`. /proc/cpuinfo stands in. */
export async function readSampledFrequencies(host: Host): Promise<SampledFrequency[]> {
  const policies = listPolicies(host);
  if (policies.length === 0 || policies.some(({ speeds }) => speeds.includes('hardwareHertz'))) return [];
  if (!host.refreshed(cpuinfoHasSpeeds, TOPOLOGY_REFRESH_MILLIS)) return [];
  const { processors } = parseCpuinfo((await host.readSlow('/proc/cpuinfo')) ?? '');
  return [...processors].map(([cpu, fields]) => {
    const megahertz = decimal(fields.get(SPEED_FIELD));
    const hertz = megahertz === undefined ? undefined : Math.round(megahertz * 1e6);
    return { cpu, coreId: fields.get('core id'), packageId: fields.get('physical id'), hertz };
  });
}

function cpuinfoHasSpeeds(host: Host): boolean {
  return [...readCpuinfo(host).processors.values()].some((fields) => fields.has(SPEED_FIELD));
}
