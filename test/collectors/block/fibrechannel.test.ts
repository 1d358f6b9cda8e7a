import { expect, test } from 'vitest';
import { fibrechannel } from '../../../src/collectors/block/fibrechannel.js';
import { collect } from '../../support/collect.js';
import { folder } from '../../support/fake-host.js';

test('reads hexadecimal counters, and omits those that the adapter does not keep', async () => {
  const port = folder('/sys/class/fc_host/host11', {
    port_state: 'Linkdown',
    port_id: '0x010a00',
    'statistics/tx_frames': '0xff',
    'statistics/rx_frames': '0xffffffffffffffff',
    'statistics/nos_count': '0x',
    'statistics/reset_statistics': '',
  });
  expect((await collect(fibrechannel, port)).series).toEqual({
    'node_fibrechannel_info{fc_host="host11",port_id="010a00",port_state="Linkdown"}': 1,
    'node_fibrechannel_tx_frames_total{fc_host="host11"}': 255,
  });
});
