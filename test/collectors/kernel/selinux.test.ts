import { expect, test } from 'vitest';
import { selinux } from '../../../src/collectors/kernel/selinux.js';
import { collect } from '../../support/collect.js';
import { type Tree } from '../../support/fake-host.js';

test('reports the mode in force and the configured one', async () => {
  const { series } = await collect(selinux, {
    '/sys/fs/selinux/enforce': '0',
    '/etc/selinux/config': '# SELINUX=disabled\r\nSELINUXTYPE=targeted\r\nSELINUX=enforcing\r\n',
  });
  expect(series).toEqual({ node_selinux_enabled: 1, node_selinux_current_mode: 0, node_selinux_config_mode: 1 });
});

test.each<[string, Tree]>([
  ['without its filesystem', { '/etc/selinux/config': 'SELINUX=enforcing\n' }],
  ['without a policy', { '/sys/fs/selinux/enforce': '0', '/proc/self/attr/current': 'kernel\0' }],
])('is off %s', async (_, tree) => {
  expect((await collect(selinux, tree)).series).toEqual({ node_selinux_enabled: 0 });
});

test('a mode that makes no sense is left out, and does not count as off', async () => {
  expect((await collect(selinux, { '/sys/fs/selinux/enforce': '' })).series).toEqual({ node_selinux_enabled: 1 });
});
