// /sys/devices/system/cpu/cpu*/cpufreq. CPUs that share a clock link to one policy, which is read once.
import type { Host } from '../host/host.js';
import { longScan, type Steps } from '../host/long-scan.js';
import { TOPOLOGY_REFRESH_MILLIS } from '../host/refresh.js';
import { attributes, readAttribute, readSlowAttribute, type FactsOf } from './attributes.js';
import { CPU_FOLDER, cpusVersion, readCpuPlaces } from './cpus.js';
import { parseCpuinfo, readCpuinfo } from './cpuinfo.js';
import { readEach } from './read-each.js';
import { splitFields } from './table.js';
import { readUname } from './uname.js';
import { decimal, nonEmpty, times } from './values.js';

const SPEED_FIELD = 'cpu mhz';
/** Of some thirty lines and 3 KB for each CPU, only these are parsed at every scrape. */
const SAMPLED_LINES = /^(?:processor|cpu number|cpu MHz|CPU MHz|core id|physical id)[ \t]*:.*\n/gm;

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

const SPEED_FILES = {
  scalingHertz: 'scaling_cur_freq',
  averageHertz: 'cpuinfo_avg_freq',
  hardwareHertz: 'cpuinfo_cur_freq',
};

type Speed = keyof typeof SPEED_FILES;
type Speeds = Record<Speed, number | undefined>;

/** Before Linux 5.19, x86 interrupts the CPU for its speed and sleeps between two samples. Now the tick takes them. */
function samplesOnRead(host: Host): boolean {
  const [major = 0, minor = 0] = readUname(host)
    .release.split('.', 2)
    .map((part) => parseInt(part, 10));
  return !(major > 5 || (major === 5 && minor >= 19));
}

interface Policy {
  readonly folder: string;
  readonly cpus: readonly number[];
  readonly abilities: FactsOf<typeof abilities>;
  /** Those that the driver offers. */
  readonly speeds: readonly Speed[];
}

function* scanPolicies(host: Host): Steps<readonly Policy[]> {
  const policies = new Map<string, Policy & { cpus: number[] }>();
  for (const { cpu, isOnline, folder: cpuFolder } of readCpuPlaces(host)) {
    const link = `${cpuFolder}/cpufreq`;
    if (!isOnline || !host.exists(link)) continue;
    const folder = host.resolveSysPath(link) ?? link;
    const policy = policies.get(folder) ?? { folder, cpus: [], ...describePolicy(host, folder) };
    policy.cpus.push(cpu);
    policies.set(folder, policy);
    yield;
  }
  return [...policies.values()];
}

function describePolicy(host: Host, folder: string): Pick<Policy, 'abilities' | 'speeds'> {
  return {
    abilities: abilities.read(host, folder),
    speeds: (Object.keys(SPEED_FILES) as Speed[]).filter((speed) => host.exists(`${folder}/${SPEED_FILES[speed]}`)),
  };
}

const { inTurns: listPolicies } = longScan(
  scanPolicies,
  TOPOLOGY_REFRESH_MILLIS,
  (host) => `${cpusVersion(host) ?? ''} ${host.list(`${CPU_FOLDER}/cpufreq`).length}`,
);

export type CpuFrequencies = Pick<Policy, 'cpus'> & FactsOf<typeof abilities> & FactsOf<typeof choices> & Speeds;

/** One entry for each policy that has an online CPU. */
export async function readCpuFrequencies(host: Host): Promise<CpuFrequencies[]> {
  return readEach(host, await listPolicies(host), async ({ folder, cpus, abilities, speeds }) => ({
    cpus,
    ...abilities,
    ...choices.read(host, folder),
    ...(await readSpeeds(host, folder, speeds)),
  }));
}

async function readSpeeds(host: Host, folder: string, offered: readonly Speed[]): Promise<Speeds> {
  const speeds: Speeds = { scalingHertz: undefined, averageHertz: undefined, hardwareHertz: undefined };
  for (const speed of offered) {
    const path = `${folder}/${SPEED_FILES[speed]}`;
    // For the hardware's own figure, the driver may ask the firmware.
    const isSlow = speed === 'hardwareHertz' || host.shared(samplesOnRead);
    speeds[speed] = isSlow ? await readSlowAttribute(host, path, kilohertz) : readAttribute(host, path, kilohertz);
    if (isSlow && host.isHung(path)) break;
  }
  return speeds;
}

export interface SampledFrequency {
  readonly cpu: number;
  readonly coreId: string | undefined;
  readonly packageId: string | undefined;
  readonly hertz: number | undefined;
}

/** Drivers that leave scaling to the CPU, such as intel_pstate, have no `cpuinfo_cur_freq`. /proc/cpuinfo stands in. */
export async function readSampledFrequencies(host: Host): Promise<SampledFrequency[]> {
  const policies = await listPolicies(host);
  if (policies.length === 0 || policies.some(({ speeds }) => speeds.includes('hardwareHertz'))) return [];
  if (!host.refreshed(cpuinfoHasSpeeds, TOPOLOGY_REFRESH_MILLIS)) return [];
  const { processors } = parseCpuinfo((await host.readSlow('/proc/cpuinfo'))?.match(SAMPLED_LINES)?.join('') ?? '');
  return [...processors].map(([cpu, fields]) => {
    const megahertz = decimal(fields.get(SPEED_FIELD));
    const hertz = megahertz === undefined ? undefined : Math.round(megahertz * 1e6);
    return { cpu, coreId: fields.get('core id'), packageId: fields.get('physical id'), hertz };
  });
}

function cpuinfoHasSpeeds(host: Host): boolean {
  return [...readCpuinfo(host).processors.values()].some((fields) => fields.has(SPEED_FIELD));
}
