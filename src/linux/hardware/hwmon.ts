// /sys/class/hwmon: which chips and sensors there are. Documentation/hwmon/sysfs-interface.rst names their files.
import { groupBy } from '../../facts/group-by.js';
import type { Host } from '../../host/host.js';
import { readText, type NumberedEntry } from '../parse/attributes.js';
import { listDevices } from '../parse/device-class.js';
import { readSlowFiles } from '../parse/slow-files.js';

const HWMON_FOLDER = '/sys/class/hwmon';

/** `<type><number>_<item>`. The three settings of a whole chip have neither number nor item. */
const SENSOR_FILE =
  /^(?:(in|cpu|fan|pwm|temp|curr|power|energy|humidity|intrusion|freq)(?:(\d+)(?:_(.+))?)?|(vrm|beep_enable|update_interval))$/;

/** These read a register of the CPU, which cannot hang. coretemp has four files for each core. */
const QUICK_DRIVERS = new Set(['coretemp', 'k10temp']);

export interface SensorFile {
  readonly path: string;
  /** `temp`, `fan` and so on. */
  readonly type: string;
  /** The type and number, such as `temp1`. */
  readonly sensor: string;
  /** `input`, `max`, `crit_alarm` and so on; empty for a file such as `pwm1`. */
  readonly item: string;
}

export interface Chip {
  /** Unique on this host, and from the device's address where there is one, since hwmon numbers change between boots. */
  readonly id: string;
  readonly name: string | undefined;
  /** What the driver calls each sensor, where it says. */
  readonly labels: ReadonlyMap<string, string>;
  /** Reading any of these may talk to the chip. */
  readonly files: readonly SensorFile[];
}

export function toIdentifier(text: string): string {
  // The look-behind keeps a long run from being tried again at each of its characters.
  return text
    .toLowerCase()
    .replace(/[^a-z\d:_]/g, '_')
    .replace(/^_+|(?<!_)_+$/g, '');
}

/** The same objects until a chip comes, goes or takes another's number, or the topology interval is over. */
export function listChips(host: Host): readonly Chip[] {
  const links = host.list(HWMON_FOLDER).map((name) => host.readLink(`${HWMON_FOLDER}/${name}`) ?? name);
  return host.inventory(scanChips, { version: links.join() });
}

function scanChips(host: Host): Chip[] {
  const entries = listDevices(host, HWMON_FOLDER, 'hwmon');
  const chips = entries.map((entry) => ({ entry, ...scanChip(host, entry) }));
  return [...groupBy(chips, ({ id }) => id).values()].flatMap((namesakes) =>
    namesakes.map(({ entry, ...chip }) => {
      if (namesakes.length === 1) return chip;
      const hasOwnName = namesakes.filter(({ name }) => name === chip.name).length === 1;
      return { ...chip, id: `${chip.id}_${(hasOwnName ? chip.name : undefined) ?? entry.name}` };
    }),
  );
}

function scanChip(host: Host, entry: NumberedEntry): Chip {
  const name = toIdentifier(readText(host, `${entry.path}/name`) ?? '') || undefined;
  const device = host.resolveSysPath(`${entry.path}/device`)?.split('/').slice(-2);
  // Old drivers keep their files in the device's folder. A power supply's `temp` there is in another unit.
  const folders = device?.[0] === 'power_supply' ? [entry.path] : [entry.path, `${entry.path}/device`];
  const labels = new Map<string, string>();
  const files: SensorFile[] = [];
  for (const file of folders.flatMap((folder) => listSensorFiles(host, folder))) {
    if (file.item !== 'label') {
      files.push(file);
    } else {
      const label = readText(host, file.path);
      if (label !== undefined) labels.set(file.sensor, label);
    }
  }
  return { id: device?.map(toIdentifier).join('_') ?? name ?? entry.name, name, labels, files };
}

function listSensorFiles(host: Host, folder: string): SensorFile[] {
  return host.list(folder).flatMap((name) => {
    const [, sensorType, number = '0', item = '', setting] = SENSOR_FILE.exec(name) ?? [];
    const type = sensorType ?? setting;
    // Every device has a folder named `power`.
    if (type === undefined || name === 'power') return [];
    return { path: `${folder}/${name}`, type, sensor: `${type}${Number(number)}`, item };
  });
}

/** The trimmed texts of some of a chip's files. They end early where the chip hangs. */
export async function readSensors(
  host: Host,
  { name = '' }: Chip,
  paths: readonly string[],
): Promise<(string | undefined)[]> {
  if (!QUICK_DRIVERS.has(name) || !host.isSysfsDirect) return readSlowFiles(host, paths);
  const texts: (string | undefined)[] = [];
  for (const path of paths) {
    texts.push(readText(host, path));
    await host.pause();
  }
  return texts;
}
