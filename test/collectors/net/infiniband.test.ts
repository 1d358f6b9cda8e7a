import { expect, test } from 'vitest';
import { infiniband } from '../../../src/collectors/net/infiniband.js';
import { collect } from '../../support/collect.js';
import { folder } from '../../support/fake-host.js';

const ADAPTERS = folder('/sys/class/infiniband', {
  'mlx5_0/fw_ver': '20.1',
  'mlx5_0/ports/1/state': '1: DOWN',
  'mlx5_0/ports/1/phys_state': '',
  'mlx5_0/ports/1/rate': '2.5 Gb/sec (1X SDR)',
  'mlx5_0/ports/1/counters/port_xmit_data': 10,
  'mlx5_0/ports/1/counters/symbol_error': 'N/A (no PMA)',
  'mlx5_0/ports/1/hw_counters/out_of_buffer': 3,
  'mlx5_0/ports/1/hw_counters/lifespan': 12,
  'rxe0/ports/': '',
});

test('converts words, gigabits and milliseconds, and omits what a port cannot count', async () => {
  expect((await collect(infiniband, ADAPTERS)).series).toEqual({
    'node_infiniband_info{device="mlx5_0",firmware_version="20.1"}': 1,
    'node_infiniband_info{device="rxe0"}': 1,
    'node_infiniband_state_id{device="mlx5_0",port="1"}': 1,
    'node_infiniband_rate_bytes_per_second{device="mlx5_0",port="1"}': 312_500_000,
    'node_infiniband_port_data_transmitted_bytes_total{device="mlx5_0",port="1"}': 40,
    'node_infiniband_out_of_buffer_drops_total{device="mlx5_0",port="1"}': 3,
    'node_infiniband_lifespan_seconds{device="mlx5_0",port="1"}': 0.012,
  });
});

test.each(['include=^rxe', 'exclude=^mlx'])('--collector.infiniband.device-%s', async (filter) => {
  const { series } = await collect(infiniband, ADAPTERS, [`--collector.infiniband.device-${filter}`]);
  expect(series).toEqual({ 'node_infiniband_info{device="rxe0"}': 1 });
});
