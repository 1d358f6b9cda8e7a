// /sys/devices/system/cpu/cpu*/cpufreq. CPUs that share a clock link to one policy, which is read once.
import type { Host } from '../../host/host.js';
import { attributes, readSlowAttribute, type FactsOf } from '../parse/attributes.js';
import { CPU_FOLDER, readCpuPlaces, readCpuSet } from './cpus.js';
import { clockHertzOf, parseCpuinfo, readCpuinfo } from './cpuinfo.js';
import { readEach } from '../parse/read-each.js';
import { splitFields } from '../parse/table.js';
import { nonEmpty, times } from '../parse/values.js';

/** Of some thirty lines and 3 KB for each CPU, only these are parsed at every scrape. */
const SAMPLED_LINES = /^(?:processor|cpu number|cpu MHz(?: dynamic)?|CPU MHz|clock|core id|physical id)[ \t]*:.*\n/gm;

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

interface Policy {
  readonly folder: string;
  readonly cpus: readonly number[];
  /** Those that the driver offers. */
  readonly speeds: readonly Speed[];
  /** Read once the driver has answered. */
  abilities?: FactsOf<typeof abilities>;
}

async function scanPolicies(host: Host): Promise<readonly Policy[]> {
  const policies = new Map<string, Policy & { cpus: number[] }>();
  for (const { cpu, isOnline, folder: cpuFolder } of readCpuPlaces(host)) {
    const link = `${cpuFolder}/cpufreq`;
    if (!isOnline || !host.exists(link)) continue;
    const folder = host.resolveSysPath(link) ?? link;
    const policy = policies.get(folder) ?? { folder, cpus: [], speeds: offeredSpeeds(host, folder) };
    policy.cpus.push(cpu);
    policies.set(folder, policy);
    await host.pause();
  }
  return [...policies.values()];
}

function offeredSpeeds(host: Host, folder: string): Speed[] {
  const files = host.list(folder);
  return (Object.keys(SPEED_FILES) as Speed[]).filter((speed) => files.includes(SPEED_FILES[speed]));
}

function listPolicies(host: Host): Promise<readonly Policy[]> {
  // A driver that is loaded late brings its policies, and no CPU.
  const version = `${readCpuSet(host, 'online')?.join() ?? ''} ${host.list(`${CPU_FOLDER}/cpufreq`).length}`;
  return host.inventory(scanPolicies, { version });
}

export type CpuFrequencies = Pick<Policy, 'cpus'> & FactsOf<typeof abilities> & FactsOf<typeof choices> & Speeds;

/** One entry for each policy that has an online CPU and answers. */
export async function readCpuFrequencies(host: Host): Promise<CpuFrequencies[]> {
  const all = await readEach(host, await host.shared(listPolicies), (policy) => readPolicy(host, policy));
  return all.filter((frequencies) => frequencies !== undefined);
}

/**
 * For a speed, the driver may ask the firmware or interrupt the CPU, so those are read on a thread. The other files only
 * take the same lock of the policy, which a speed that has just arrived shows to be free.
 */
async function readPolicy(host: Host, policy: Policy): Promise<CpuFrequencies | undefined> {
  const { folder, cpus } = policy;
  const speeds: Speeds = { scalingHertz: undefined, averageHertz: undefined, hardwareHertz: undefined };
  for (const speed of policy.speeds) {
    const path = `${folder}/${SPEED_FILES[speed]}`;
    speeds[speed] = await readSlowAttribute(host, path, kilohertz);
    if (host.isHung(path)) return undefined;
  }
  policy.abilities ??= abilities.read(host, folder);
  return { cpus, ...policy.abilities, ...choices.read(host, folder), ...speeds };
}

export interface SampledFrequency {
  readonly cpu: number;
  readonly coreId: string | undefined;
  readonly packageId: string | undefined;
  readonly hertz: number | undefined;
}

/** The speeds in /proc/cpuinfo, for where `cpuinfo_cur_freq` gives none. */
export async function readSampledFrequencies(host: Host): Promise<SampledFrequency[]> {
  if (!host.inventory(cpuinfoHasSpeeds)) return [];
  const { processors } = parseCpuinfo((await host.readSlow('/proc/cpuinfo'))?.match(SAMPLED_LINES)?.join('') ?? '');
  return [...processors].map(([cpu, fields]) => {
    const hertz = clockHertzOf(fields);
    return { cpu, coreId: fields.get('core id'), packageId: fields.get('physical id'), hertz };
  });
}

function cpuinfoHasSpeeds(host: Host): boolean {
  return [...readCpuinfo(host).processors.values()].some((fields) => clockHertzOf(fields) !== undefined);
}
