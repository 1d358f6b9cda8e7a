import { nameFilter } from '../../config/name-filter.js';
import { listChips, readSensors, toIdentifier, type Chip, type SensorFile } from '../../linux/hardware/hwmon.js';
import { decimal } from '../../linux/parse/values.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, gauge, template, type Metric, type MetricTemplate } from '../../metrics/metric.js';

const LABELS = ['chip', 'sensor'] as const;
type SensorMetric = Metric<typeof LABELS> & Partial<MetricTemplate<typeof LABELS>>;

const chipName = gauge('node_hwmon_chip_names', "The driver's name for the chip.", ['chip', 'chip_name']);
const sensorLabel = gauge('node_hwmon_sensor_label', "The driver's name for the sensor.", ['chip', 'label', 'sensor']);
const beeps = gauge('node_hwmon_beep_enabled', 'Whether the chip may beep.', LABELS);
const regulator = gauge('node_hwmon_voltage_regulator_version', 'The VRM standard that the chip assumes.', LABELS);
const interval = gauge('node_hwmon_update_interval_seconds', 'How often the chip takes its readings.', LABELS);
const clock = gauge('node_hwmon_freq_freq_mhz', 'The speed of a clock, in megahertz.', LABELS);
const enabled = template(gauge('node_hwmon_<reading>_enabled', 'Whether <reading> is switched on.', LABELS));
const volts = template(gauge('node_hwmon_<reading>_volts', 'The voltage <reading>.', LABELS));
const celsius = template(gauge('node_hwmon_<reading>_celsius', 'The temperature <reading>.', LABELS));
const amperes = template(gauge('node_hwmon_<reading>_amps', 'The current <reading>.', LABELS));
const watts = template(gauge('node_hwmon_<reading>_watt', 'The power <reading>.', LABELS));
const joules = template(counter('node_hwmon_<reading>_joule_total', 'The energy <reading>.', LABELS));
const seconds = template(gauge('node_hwmon_<reading>_seconds', 'The period <reading>.', LABELS));
const rpm = template(gauge('node_hwmon_<reading>_rpm', 'The speed <reading>, in turns a minute.', LABELS));
const plain = template(gauge('node_hwmon_<reading>', 'The state or setting <reading>.', LABELS));

/**
 * By `type` or `type_item`, where `input` is no item; the first match holds. Names and divisors are node_exporter's, even
 * where they are odd, as for `temp_crit_alarm_celsius` and humidity, because users' alerts are written against them.
 */
const UNITS: readonly (readonly [RegExp, SensorMetric, divisor: number])[] = [
  [/^beep_enable$/, beeps, 1],
  [/^vrm$/, regulator, 1],
  [/^update_interval$/, interval, 1e3],
  [/^freq$/, clock, 1e6],
  [/^[a-z]+_(fault|alarm)$|^temp_type$/, plain, 1],
  [/^[a-z]+_beep$/, enabled, 1],
  [/^(in|cpu)(_|$)/, volts, 1e3],
  [/^temp/, celsius, 1e3],
  [/^curr/, amperes, 1e3],
  [/^energy/, joules, 1e6],
  [/^power_accuracy$|^humidity/, plain, 1e6],
  [/^power_average_interval(_min|_max)?$/, seconds, 1e3],
  [/^power/, watts, 1e6],
  [/^fan(_min|_max|_target)?$/, rpm, 1],
];

interface Reading {
  readonly path: string;
  readonly metric: SensorMetric;
  readonly divisor: number;
  readonly sensor: string;
}

function readingOf({ path, type, sensor, item }: SensorFile, { labels }: Chip): Reading {
  const name = item === '' || item === 'input' ? type : `${type}_${toIdentifier(item)}`;
  const [, unit = plain, divisor = 1] = UNITS.find(([pattern]) => pattern.test(name)) ?? [];
  const metric = unit.named?.(name) ?? unit;
  // node_exporter names a clock by its label, and every other sensor by its number.
  return { path, metric, divisor, sensor: unit === clock ? toIdentifier(labels.get(sensor) ?? sensor) : sensor };
}

const chipFilter = nameFilter('collector.hwmon.chip', 'chips', { combinable: true });
const sensorFilter = nameFilter('collector.hwmon.sensor', 'sensors, written CHIP;SENSOR,', { combinable: true });

export const hwmon = defineCollector({
  name: 'hwmon',
  summary: 'Temperatures, fans, voltages and power from sensor chips.',
  comesWithDevice: true,
  metrics: [chipName, sensorLabel, ...new Set(UNITS.map(([, metric]) => metric))],
  flags: [chipFilter, sensorFilter],
  create(settings) {
    const isWantedChip = chipFilter.resolve(settings);
    const matchesSensor = sensorFilter.resolve(settings);
    const isWanted = (chip: Chip, sensor: string): boolean => matchesSensor(`${chip.id};${sensor}`);
    const readingsByChip = new WeakMap<Chip, readonly Reading[]>();
    const readingsOf = (chip: Chip): readonly Reading[] => {
      const readings =
        readingsByChip.get(chip) ??
        chip.files.filter(({ sensor }) => isWanted(chip, sensor)).map((file) => readingOf(file, chip));
      readingsByChip.set(chip, readings);
      return readings;
    };

    return async (host, out) => {
      const chips = listChips(host).filter(({ id }) => isWantedChip(id));
      const texts = await Promise.all(
        chips.map((chip) =>
          readSensors(
            host,
            chip,
            readingsOf(chip).map(({ path }) => path),
          ),
        ),
      );
      chips.forEach((chip, chipIndex) => {
        if (chip.name !== undefined) out.add(chipName, 1, chip.id, chip.name);
        for (const [sensor, label] of chip.labels) {
          if (isWanted(chip, sensor)) out.add(sensorLabel, 1, chip.id, label, sensor);
        }
        readingsOf(chip).forEach(({ metric, divisor, sensor }, index) => {
          const value = decimal(texts[chipIndex]?.[index]);
          if (value !== undefined) out.add(metric, value / divisor, chip.id, sensor);
        });
      });
    };
  },
});
