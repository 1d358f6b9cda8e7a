// /sys/class/power_supply. Its files and units are in Documentation/ABI/testing/sysfs-class-power.
import type { Host } from '../../host/host.js';
import { readSlowFiles } from '../parse/slow-files.js';
import { decimal } from '../parse/values.js';

const SUPPLY_FOLDER = '/sys/class/power_supply';

export interface PowerSupply {
  readonly name: string;
  /** The text of each property that the supply has, by file name. */
  readonly properties: ReadonlyMap<string, string | undefined>;
}

/** A supply has few of the many properties, and each asks its driver: only those that it lists are read. */
export function readPowerSupplies(
  host: Host,
  isWanted: (name: string) => boolean,
  wantedProperties: ReadonlySet<string>,
): Promise<PowerSupply[]> {
  const readSupply = async (name: string): Promise<PowerSupply> => {
    const folder = `${SUPPLY_FOLDER}/${name}`;
    const files = host.list(folder).filter((file) => wantedProperties.has(file));
    const paths = files.map((file) => `${folder}/${file}`);
    const texts = await readSlowFiles(host, paths);
    return { name, properties: new Map(files.slice(0, texts.length).map((file, index) => [file, texts[index]])) };
  };
  return Promise.all(host.list(SUPPLY_FOLDER).filter(isWanted).map(readSupply));
}

/** In base units. The kernel gives temperatures in tenths of a degree, and electrical quantities in millionths. */
export function numericProperty({ properties }: PowerSupply, file: string): number | undefined {
  const value = decimal(properties.get(file));
  if (value === undefined) return undefined;
  if (file.startsWith('temp')) return value / 10;
  return /current|voltage|charge|energy|power/.test(file) ? value / 1e6 : value;
}
