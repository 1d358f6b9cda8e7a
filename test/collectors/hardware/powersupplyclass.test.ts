import { expect, test } from 'vitest';
import { powerSupplyClass } from '../../../src/collectors/hardware/powersupplyclass.js';
import { agentOn, collect } from '../../support/collect.js';
import { fakeHost, folder, link } from '../../support/fake-host.js';

const SUPPLIES = '/sys/class/power_supply';

test('converts millionths and tenths of a degree', async () => {
  const { series } = await collect(
    powerSupplyClass,
    folder(`${SUPPLIES}/BAT1`, {
      type: 'Battery',
      serial_number: ' 42',
      capacity: 55,
      current_now: -1_500_000,
      charge_now: 2_000_000,
      temp: 315,
      time_to_empty_now: 3600,
      voltage_now: '',
    }),
  );
  expect(series).toEqual({
    'node_power_supply_info{power_supply="BAT1",serial_number="42",type="Battery"}': 1,
    'node_power_supply_capacity{power_supply="BAT1"}': 55,
    'node_power_supply_current_ampere{power_supply="BAT1"}': -1.5,
    'node_power_supply_charge_ampere{power_supply="BAT1"}': 2,
    'node_power_supply_temp_celsius{power_supply="BAT1"}': 31.5,
    'node_power_supply_time_to_empty_seconds{power_supply="BAT1"}': 3600,
  });
});

test('leaves out ignored and vanished supplies, and sees one that is plugged in', async () => {
  const host = fakeHost(folder(SUPPLIES, { 'mouse/capacity': 5, gone: link('nowhere') }));
  const agent = agentOn([powerSupplyClass], host, ['--collector.powersupply.ignored-supplies=^mouse$']);
  expect((await agent.collect()).series).toEqual({});
  host.write({ [`${SUPPLIES}/AC/online`]: 1 });
  expect((await agent.collect()).series).toEqual({ 'node_power_supply_online{power_supply="AC"}': 1 });
});
