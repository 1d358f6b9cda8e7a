// The collectors that ask the kernel directly, in a network namespace of their own.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { parseExposition } from '../support/exposition.js';
import { disagreements } from '../support/parity.js';
import { AGENT_BIN, peerBinary } from '../support/processes.js';

const NETWORK = `
  mount -t sysfs sysfs /sys
  sysctl -qw net.ipv6.conf.default.addr_gen_mode=1
  ip link add left type veth peer name right; ip link add idle type veth peer name spare
  ip link property add dev left altname other
  for name in lo left right; do ip link set $name up; done
  ip address add 10.1.0.2/24 dev left; ip address add 10.2.0.2/24 dev right; ip address add fd00::2/64 dev left nodad
  ip route add default proto static nexthop via 10.1.0.1 weight 3 nexthop via 10.2.0.1
  ip route add 10.7.0.0/16 via 10.1.0.9 metric 50 table 7; ip route add blackhole 10.9.0.0/16
  ip neigh add 10.1.0.9 lladdr 02:00:00:00:00:09 dev left; echo packet > /dev/udp/10.1.0.9/9`;

function inNamespace(script: string): string {
  return execFileSync('unshare', ['--net', '--mount', 'bash', '-ec', `${NETWORK}\n${script}`], {
    encoding: 'utf8',
    timeout: 60_000,
  });
}

test.each([
  [
    'ethtool qdisc network_route arp lnstat',
    ['node_ethtool_info', 'node_qdisc_backlog', 'node_network_route_info', 'node_arp_entries'],
  ],
  [
    'netclass netclass.netlink netclass_rtnl.with-stats',
    ['node_network_altnames_info', 'node_network_multicast_total'],
  ],
  ['netdev netdev.enable-detailed-metrics', ['node_network_receive_fifo_total']],
])('%s give what node_exporter gives', (names, expected) => {
  const flags = `--collector.disable-defaults --no-collector.netdev.netlink ${names.replace(/\S+/g, '--collector.$&')}`;
  const output = inNamespace(`
    ${peerBinary('node_exporter')} ${flags} --web.listen-address=127.0.0.1:9100 >/dev/null 2>&1 & trap "kill $!" EXIT
    theirs() { curl -fs --retry 20 --retry-delay 1 --retry-connrefused 127.0.0.1:9100/metrics; }
    theirs; echo ----; ${AGENT_BIN} dump ${flags}; echo ----; theirs`);
  const scrapes = output.split('----\n').map(parseExposition);
  expect(scrapes[0]?.map(({ name }) => name)).toEqual(expect.arrayContaining(expected));
  expect(disagreements(scrapes, /^node_lnstat_entries/)).toEqual([]);
});

test('tcp_listeners shows the fullest socket of each port as ss does, and the fullest ports within its cap', () => {
  const listen = `const { createServer } = require('node:net');
    for (const [host, port, backlog] of [['127.0.0.1', 81, 2], ['::1', 81, 50], ['127.0.0.1', 80, 9], ['127.0.0.1', 82, 9]])
      createServer().listen({ host, port, backlog });
    setTimeout(() => process.kill(process.pid, 'SIGSTOP'), 100)`;
  const [ss, ours] = inNamespace(`
    node -e "${listen}" & trap "kill -9 $!" EXIT
    for try in {1..200}; do grep -q stopped /proc/$!/status && break; sleep .1; done
    exec 5<>/dev/tcp/127.0.0.1/81 6<>/dev/tcp/127.0.0.1/81 7<>/dev/tcp/127.0.0.1/81
    ss -Hltn4 sport 81; echo ----
    ${AGENT_BIN} dump --collector.disable-defaults --collector.tcp_listeners --collector.tcp_listeners.max-ports=2`).split(
    '----\n',
  );
  expect(ss).toMatch(/^LISTEN +3 +2 /);
  const lines = parseExposition(ours!)
    .filter(({ name }) => /_tcp_|omitted/.test(name))
    .map(({ key, value }) => `${key} ${value}`);
  expect(lines.sort()).toEqual([
    'sysinfo_collector_omitted_items{collector="tcp_listeners"} 1',
    'sysinfo_tcp_listen_queue_length{port="80"} 0',
    'sysinfo_tcp_listen_queue_length{port="81"} 3',
    'sysinfo_tcp_listen_queue_limit{port="80"} 9',
    'sysinfo_tcp_listen_queue_limit{port="81"} 2',
  ]);
});
