import { expect, test } from 'vitest';
import { sysctl } from '../../../src/collectors/kernel/sysctl.js';
import { collect, settingsFrom } from '../../support/collect.js';
import { folder } from '../../support/fake-host.js';

const tree = folder('/proc/sys', {
  'kernel/threads-max': 7000,
  'kernel/core_pattern': '|/bin/handler --token=hunter2',
  'net/ipv4/tcp_wmem': '4096\t16384\t65536',
  'net/ipv4/tcp_available_congestion_control': 'reno cubic',
});

const including = (...names: string[]) => names.map((name) => `--collector.sysctl.include=${name}`);

test('gives one number plainly, and several by index or by the names given', async () => {
  const args = including('kernel.threads-max', 'net.ipv4.tcp_wmem', 'net.ipv4.tcp_wmem:min,default,max', 'vm.absent');
  const { series, errorCount } = await collect(sysctl, tree, args);
  expect(series).toEqual({
    node_sysctl_kernel_threads_max: 7000,
    'node_sysctl_net_ipv4_tcp_wmem{index="0"}': 4096,
    'node_sysctl_net_ipv4_tcp_wmem{index="1"}': 16_384,
    'node_sysctl_net_ipv4_tcp_wmem{index="2"}': 65_536,
    node_sysctl_net_ipv4_tcp_wmem_min: 4096,
    node_sysctl_net_ipv4_tcp_wmem_default: 16_384,
    node_sysctl_net_ipv4_tcp_wmem_max: 65_536,
  });
  expect(errorCount).toBe(0);
});

test("gives text word by word, without a core handler's arguments", async () => {
  const names = ['net.ipv4.tcp_available_congestion_control', 'kernel.core_pattern'];
  const { series } = await collect(
    sysctl,
    tree,
    names.map((name) => `--collector.sysctl.include-info=${name}`),
  );
  expect(series).toEqual({
    'node_sysctl_info{index="0",name="net.ipv4.tcp_available_congestion_control",value="reno"}': 1,
    'node_sysctl_info{index="1",name="net.ipv4.tcp_available_congestion_control",value="cubic"}': 1,
    'node_sysctl_info{index="0",name="kernel.core_pattern",value="|/bin/handler"}': 1,
  });
});

test('text, or the wrong number of field names, costs only that sysctl', async () => {
  const args = including('kernel.core_pattern', 'net.ipv4.tcp_wmem:a,b', 'kernel.threads-max');
  const { series, errorCount, logs } = await collect(sysctl, tree, args);
  expect({ series, errorCount }).toEqual({ series: { node_sysctl_kernel_threads_max: 7000 }, errorCount: 2 });
  expect(logs.join()).not.toContain('hunter2');
});

test.each([
  ['include=vm.a:', 'expected NAME or NAME:FIELD,FIELD'],
  ['include=vm.a:b:c', 'expected NAME or NAME:FIELD,FIELD'],
  ['include-info=net.ipv4.tcp_fastopen_key', 'holds a secret'],
])('refuses %s', (flag, cause) => {
  expect(() => settingsFrom([`--collector.sysctl.${flag}`], [sysctl])).toThrow(cause);
});
