import { expect, test } from 'vitest';
import { interrupts } from '../../../src/collectors/cpu/interrupts.js';
import { collect } from '../../support/collect.js';
import { lines } from '../../support/fake-host.js';

const TABLE = lines(
  '           CPU0       CPU2',
  ' 11:          5          0     GICv3  27 Level     arch_timer',
  'IPI0:4000000000          7       Rescheduling interrupts',
  'Err:          0',
);

test('takes CPU numbers from the header, and reads ARM rows', async () => {
  const { series, errorCount } = await collect(interrupts, { '/proc/interrupts': TABLE });
  expect(series).toEqual({
    'node_interrupts_total{cpu="0",devices="27 Level arch_timer",info="GICv3",type="11"}': 5,
    'node_interrupts_total{cpu="2",devices="27 Level arch_timer",info="GICv3",type="11"}': 0,
    'node_interrupts_total{cpu="0",info="Rescheduling interrupts",type="IPI0"}': 4e9,
    'node_interrupts_total{cpu="2",info="Rescheduling interrupts",type="IPI0"}': 7,
  });
  expect(errorCount).toBe(0);
});

test('filters by name and leaves out zeros', async () => {
  const { series } = await collect(interrupts, { '/proc/interrupts': TABLE }, [
    '--collector.interrupts.name-include=^11;GICv3;.*timer$',
    '--no-collector.interrupts.include-zeros',
  ]);
  expect(Object.values(series)).toEqual([5]);
});

test('a short or cut-off row costs only itself', async () => {
  const { series, errorCount } = await collect(interrupts, {
    '/proc/interrupts': `${TABLE} 12: 1 GICv3 uart\n 13: 1 2 GI`,
  });
  expect(Object.keys(series)).toHaveLength(4);
  expect(errorCount).toBeGreaterThan(0);
});
