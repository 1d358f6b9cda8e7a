import { attributes } from '../parse/attributes.js';
import { deviceClass } from '../parse/device-class.js';
import { decimal, millis, nonEmpty } from '../parse/values.js';

const THERMAL_FOLDER = '/sys/class/thermal';

const kind = attributes({ type: ['type', nonEmpty] });

export const readThermalZones = deviceClass(THERMAL_FOLDER, 'thermal_zone', {
  cached: kind,
  measured: attributes({ celsius: ['temp', millis] }),
});

export const readCoolingDevices = deviceClass(THERMAL_FOLDER, 'cooling_device', {
  cached: kind,
  measured: attributes({ state: ['cur_state', decimal], maxState: ['max_state', decimal] }),
  // ACPI makes one of these for each CPU.
  isQuick: ({ type }) => type === 'Processor',
});
