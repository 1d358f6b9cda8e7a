import { expect, test } from 'vitest';
import { watchdog } from '../../../src/collectors/hardware/watchdog.js';
import { collect } from '../../support/collect.js';
import { folder, link } from '../../support/fake-host.js';

test('reports the attributes that a watchdog has, and nothing of a vanished one', async () => {
  const { series } = await collect(watchdog, {
    ...folder('/sys/class/watchdog/watchdog0', { identity: 'iTCO_wdt', state: 'active', timeout: 30, timeleft: 12 }),
    '/sys/class/watchdog/watchdog1': link('nowhere'),
  });
  expect(series).toEqual({
    'node_watchdog_info{identity="iTCO_wdt",name="watchdog0",state="active"}': 1,
    'node_watchdog_timeout_seconds{name="watchdog0"}': 30,
    'node_watchdog_timeleft_seconds{name="watchdog0"}': 12,
  });
});
