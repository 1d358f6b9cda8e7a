import { expect, test } from 'vitest';
import { kernelSettings } from '../../../src/collectors/kernel/kernel-settings.js';
import { collect } from '../../support/collect.js';
import { folder } from '../../support/fake-host.js';

test("gives numbers as values and the rest as text, without a core handler's arguments or any secret", async () => {
  const { series } = await collect(
    kernelSettings,
    folder('/proc/sys', {
      'fs/nr_open': 1_048_576,
      'kernel/core_pattern': '|/usr/bin/upload --token=hunter2 %p',
      'kernel/ignore-unaligned-usertrap': 0,
      'net/ipv4/ip_forward': 1,
      'net/ipv4/ip_local_port_range': '32768\t60999',
      'net/ipv4/tcp_fastopen_key': '01234567-89abcdef-01234567-89abcdef',
      'sunrpc/min_resvport': 665,
    }),
  );
  expect(series).toEqual({
    'sysinfo_kernel_setting_value{name="fs.nr_open"}': 1_048_576,
    'sysinfo_kernel_setting_value{name="kernel.ignore-unaligned-usertrap"}': 0,
    'sysinfo_kernel_setting_value{name="net.ipv4.ip_forward"}': 1,
    'sysinfo_kernel_setting_value{name="sunrpc.min_resvport"}': 665,
    'sysinfo_kernel_setting_info{name="kernel.core_pattern",value="|/usr/bin/upload"}': 1,
    'sysinfo_kernel_setting_info{name="net.ipv4.ip_local_port_range",value="32768 60999"}': 1,
  });
});

test('the last active console is the primary one', async () => {
  expect((await collect(kernelSettings, { '/sys/class/tty/console/active': 'tty0 ttyS0\n' })).series).toEqual({
    'sysinfo_kernel_console_info{device="tty0",primary="false"}': 1,
    'sysinfo_kernel_console_info{device="ttyS0",primary="true"}': 1,
  });
});
