import { patternFlag } from '../../config/flag.js';
import { numericProperty, readPowerSupplies } from '../../linux/hardware/power-supplies.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';

/** The kernel's file, the help, and the end of the metric's name where it is not the file's. */
const PROPERTIES: readonly (readonly [file: string, help: string, name?: string])[] = [
  ['authentic', 'Whether the supply is genuine.'],
  ['calibrate', 'The calibration state of the fuel gauge.'],
  ['capacity', 'Charge left, in percent.'],
  ['capacity_alert_max', 'The percentage above which the supply alerts.'],
  ['capacity_alert_min', 'The percentage below which the supply alerts.'],
  ['charge_control_limit', 'The limit on charging, in amperes.'],
  ['charge_control_limit_max', 'The highest limit on charging, in amperes.'],
  ['charge_counter', 'The relative charge counter, in ampere-hours.'],
  ['charge_empty', 'Ampere-hours when last empty.'],
  ['charge_empty_design', 'Ampere-hours when empty, by design.'],
  ['charge_full', 'Ampere-hours when last full.'],
  ['charge_full_design', 'Ampere-hours when full, by design.'],
  ['charge_now', 'Ampere-hours left.', 'charge_ampere'],
  ['charge_term_current', 'Amperes at which charging ends.'],
  ['constant_charge_current', 'Amperes set for charging.'],
  ['constant_charge_current_max', 'The most amperes for charging.'],
  ['constant_charge_voltage', 'Volts set for charging.'],
  ['constant_charge_voltage_max', 'The most volts for charging.'],
  ['current_boot', 'Amperes at boot.'],
  ['current_max', 'The most amperes allowed.'],
  ['current_now', 'Amperes flowing.', 'current_ampere'],
  ['cycle_count', 'Full cycles of charge and discharge.', 'cyclecount'],
  ['energy_empty', 'Watt-hours when last empty.'],
  ['energy_empty_design', 'Watt-hours when empty, by design.'],
  ['energy_full', 'Watt-hours when last full.'],
  ['energy_full_design', 'Watt-hours when full, by design.'],
  ['energy_now', 'Watt-hours left.', 'energy_watthour'],
  ['input_current_limit', 'The most amperes drawn from the source.'],
  ['online', 'Above 0 while the supply delivers power.'],
  ['power_now', 'Watts flowing.', 'power_watt'],
  ['precharge_current', 'Amperes in the first phase of charging.'],
  ['present', 'Whether the battery is in place.'],
  ['temp', "The supply's temperature.", 'temp_celsius'],
  ['temp_alert_max', 'The temperature above which the supply alerts.', 'temp_alert_max_celsius'],
  ['temp_alert_min', 'The temperature below which the supply alerts.', 'temp_alert_min_celsius'],
  ['temp_ambient', 'The temperature around the supply.', 'temp_ambient_celsius'],
  ['temp_ambient_max', 'The upper limit of the ambient temperature.', 'temp_ambient_max_celsius'],
  ['temp_ambient_min', 'The lower limit of the ambient temperature.', 'temp_ambient_min_celsius'],
  ['temp_max', 'The highest working temperature.', 'temp_max_celsius'],
  ['temp_min', 'The lowest working temperature.', 'temp_min_celsius'],
  ['time_to_empty_now', 'Time until the battery is empty.', 'time_to_empty_seconds'],
  ['time_to_full_now', 'Time until the battery is full.', 'time_to_full_seconds'],
  ['voltage_boot', 'Volts at boot.'],
  ['voltage_max', 'The most volts allowed.'],
  ['voltage_max_design', 'Volts when full, by design.'],
  ['voltage_min', 'The fewest volts allowed.'],
  ['voltage_min_design', 'Volts when empty, by design.'],
  ['voltage_now', 'Volts at the terminals.', 'voltage_volt'],
  ['voltage_ocv', 'Volts with no load.'],
];

const DESCRIPTIONS = [
  'capacity_level',
  'charge_type',
  'health',
  'manufacturer',
  'model_name',
  'scope',
  'serial_number',
  'status',
  'technology',
  'type',
  'usb_type',
];

const FILES = new Set([...PROPERTIES.map(([file]) => file), ...DESCRIPTIONS]);

const readings = PROPERTIES.map(([file, help, name = file]) => ({
  file,
  metric: gauge(`node_power_supply_${name}`, help, ['power_supply']),
}));
const info = gauge('node_power_supply_info', "The supply's kind, make and state.", ['power_supply', ...DESCRIPTIONS]);

const ignoredFlag = patternFlag('collector.powersupply.ignored-supplies', 'Leave out the supplies that match.');

export const powerSupplyClass = defineCollector({
  name: 'powersupplyclass',
  summary: 'Batteries, chargers and mains adapters.',
  comesWithDevice: true,
  metrics: [info, ...readings.map(({ metric }) => metric)],
  flags: [ignoredFlag],
  create(settings) {
    const ignored = settings.get(ignoredFlag);
    const isWanted = (name: string): boolean => ignored?.test(name) !== true;
    return async (host, out) => {
      for (const supply of await readPowerSupplies(host, isWanted, FILES)) {
        for (const { file, metric } of readings) out.add(metric, numericProperty(supply, file), supply.name);
        const descriptions = DESCRIPTIONS.map((file) => supply.properties.get(file));
        if (descriptions.some((text) => text !== undefined)) out.add(info, 1, supply.name, ...descriptions);
      }
    };
  },
});
