import { readCoolingDevices, readThermalZones } from '../../linux/hardware/thermal.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const temperature = gauge('node_thermal_zone_temp', "The zone's temperature in degrees Celsius.", ['type', 'zone']);
const cooling = fieldMetrics(['name', 'type'], {
  state: gauge('node_cooling_device_cur_state', 'How hard the device is cooling or throttling; 0 is not at all.'),
  maxState: gauge('node_cooling_device_max_state', "The device's highest cooling state."),
});

export const thermalZone = defineCollector({
  name: 'thermal_zone',
  summary: 'Temperatures of thermal zones, and the state of cooling devices.',
  comesWithDevice: true,
  metrics: [temperature, cooling],
  async collect(host, out) {
    const [zones, devices] = await Promise.all([readThermalZones(host), readCoolingDevices(host)]);
    for (const { celsius, type, number } of zones) out.add(temperature, celsius, type, number);
    for (const device of devices) out.addFields(cooling, device, device.number, device.type);
  },
});
