import { expect, onTestFinished, test, vi } from 'vitest';
import { thermalZone } from '../../../src/collectors/hardware/thermal-zone.js';
import { Host } from '../../../src/host/host.js';
import { collect } from '../../support/collect.js';
import { folder, link } from '../../support/fake-host.js';

test('an unreadable or vanished zone is omitted, never 0', async () => {
  const { series } = await collect(
    thermalZone,
    folder('/sys/class/thermal', {
      'thermal_zone0/type': 'iwlwifi',
      thermal_zone1: link('nowhere'),
      'thermal_zone10/type': 'acpitz',
      'thermal_zone10/temp': -2500,
      'cooling_device2/type': 'Fan',
      'cooling_device2/cur_state': 1,
      'cooling_device2/max_state': 4,
    }),
  );
  expect(series).toEqual({
    'node_thermal_zone_temp{type="acpitz",zone="10"}': -2.5,
    'node_cooling_device_cur_state{name="2",type="Fan"}': 1,
    'node_cooling_device_max_state{name="2",type="Fan"}': 4,
  });
});

test("a CPU's cooling device takes no thread on the kernel's own sysfs", async () => {
  const isDirect = vi.spyOn(Host.prototype, 'isSysfsDirect', 'get').mockReturnValue(true);
  onTestFinished(() => isDirect.mockRestore());
  const readSlow = vi.spyOn(Host.prototype, 'readSlow');
  onTestFinished(() => readSlow.mockRestore());
  const device = folder('/sys/class/thermal/cooling_device0', { type: 'Processor', cur_state: 2 });
  expect((await collect(thermalZone, device)).series).toEqual({
    'node_cooling_device_cur_state{name="0",type="Processor"}': 2,
  });
  expect(readSlow).not.toHaveBeenCalled();
});
