// A bond of two ports with an address of each family, a load balancer, and an InfiniBand adapter.
import { folder, lines, link, type Tree } from '../tree.js';
import { counted, counterFiles } from './rows.js';

const INTERFACES = ['lo', 'eth0', 'eth1', 'bond0'];

function interfaceFiles(name: string, more: Tree = {}): Tree {
  const index = INTERFACES.indexOf(name) + 1;
  return folder(`/sys/class/net/${name}`, {
    address: `02:00:00:00:00:0${index}`,
    broadcast: 'ff:ff:ff:ff:ff:ff',
    ifindex: index,
    iflink: index,
    flags: '0x1003',
    type: 1,
    mtu: 1500,
    tx_queue_len: 1000,
    operstate: 'up',
    carrier: 1,
    carrier_changes: 2,
    dormant: 0,
    speed: 10_000,
    duplex: 'full',
    'statistics/rx_nohandler': 6,
    ...more,
  });
}

function protocol(title: string, names: string): string[] {
  const columns = counted(names, 700);
  return [0, 1].map((part) => `${title}: ${columns.map((column) => column[part]).join(' ')}`);
}

function sockets(...rows: [local: string, remote: string, state: string][]): string {
  return lines(
    '  sl  local_address rem_address   st tx_queue rx_queue tr tm->when retrnsmt   uid  timeout inode',
    ...rows.map(
      (row, slot) =>
        `   ${slot}: ${row.join(' ')} 00000010:00000020 00:00000000 00000000    33        0 ${2100 + slot} 1 0`,
    ),
  );
}

const ANY_IPV6 = '0'.repeat(32);

export const NETWORK: Tree = {
  ...interfaceFiles('lo', { flags: '0x9', type: 772, mtu: 65_536, operstate: 'unknown', speed: null, duplex: null }),
  ...interfaceFiles('eth0', { 'bonding_slave/mii_status': 'up' }),
  ...interfaceFiles('eth1', { 'bonding_slave/mii_status': 'up' }),
  ...interfaceFiles('bond0', {
    'bonding/slaves': 'eth0 eth1',
    lower_eth0: link('../eth0'),
    lower_eth1: link('../eth1'),
  }),
  '/sys/class/net/bonding_masters': lines('bond0'),
  ...folder('/proc/1/net', {
    dev: lines(
      'Inter-|   Receive                                                |  Transmit',
      ' face |bytes    packets errs drop fifo frame compressed multicast|bytes    packets errs drop fifo colls carrier compressed',
      ...INTERFACES.map((name) => `${name.padStart(6)}: 912345678 812345 3 14 1 2 5 912 712345678 612345 4 7 6 8 9 11`),
    ),
    snmp: lines(
      ...protocol('Ip', 'Forwarding InReceives OutRequests'),
      ...protocol('Icmp', 'InMsgs InErrors OutMsgs'),
      ...protocol('Tcp', 'ActiveOpens PassiveOpens CurrEstab InSegs OutSegs RetransSegs InErrs OutRsts'),
      ...protocol('Udp', 'InDatagrams NoPorts InErrors OutDatagrams RcvbufErrors SndbufErrors'),
    ),
    netstat: lines(
      ...protocol('TcpExt', 'SyncookiesSent SyncookiesRecv ListenOverflows ListenDrops TCPTimeouts TCPSynRetrans'),
      ...protocol('IpExt', 'InOctets OutOctets'),
    ),
    snmp6: lines(...counted('Ip6InOctets Ip6OutOctets Icmp6InMsgs Udp6InDatagrams', 300).map((row) => row.join('\t'))),
    sockstat: lines(
      'sockets: used 212',
      'TCP: inuse 2 orphan 1 tw 1 alloc 9 mem 12',
      'UDP: inuse 1 mem 4',
      'RAW: inuse 0',
      'FRAG: inuse 0 memory 0',
    ),
    sockstat6: lines('TCP6: inuse 1', 'UDP6: inuse 1'),
    tcp: sockets(
      ['00000000:0050', '00000000:0000', '0A'],
      ['0A6433C6:0050', '146433C6:C350', '01'],
      ['0A6433C6:0050', '146433C6:C351', '06'],
    ),
    tcp6: sockets([`${ANY_IPV6}:0016`, `${ANY_IPV6}:0000`, '0A']),
    udp: sockets(['00000000:007B', '00000000:0000', '07']),
    udp6: sockets([`${ANY_IPV6}:007B`, `${ANY_IPV6}:0000`, '07']),
    arp: lines(
      'IP address       HW type     Flags       HW address            Mask     Device',
      '198.51.100.1     0x1         0x2         02:00:00:00:01:01     *        bond0',
    ),
    route: lines(
      'Iface\tDestination\tGateway \tFlags\tRefCnt\tUse\tMetric\tMask\t\tMTU\tWindow\tIRTT',
      'bond0\t00000000\t016433C6\t0003\t0\t0\t100\t00000000\t0\t0\t0',
      'bond0\t006433C6\t00000000\t0001\t0\t0\t100\t00FFFFFF\t0\t0\t0',
    ),
    ipv6_route: `${ANY_IPV6} 00 ${ANY_IPV6} 00 fe800000000000000000000000000001 00000400 00000001 00000000 00000003    bond0`,
    fib_trie: lines(
      'Local:',
      '  +-- 0.0.0.0/0 3 0 5',
      '     |-- 127.0.0.1',
      '        /32 host LOCAL',
      '     |-- 198.51.100.10',
      '        /32 host LOCAL',
    ),
    if_inet6: lines(
      '00000000000000000000000000000001 01 80 10 80       lo',
      '20010db8000000000000000000000010 04 40 00 80    bond0',
    ),
    'stat/nf_conntrack': lines(
      'entries  found invalid ignore insert insert_failed drop early_drop search_restart',
      '000004d2 00000003 0000001f 00000005 00000007 00000001 00000002 00000004 0000000c',
    ),
    ip_vs_stats: lines(
      '   Total Incoming Outgoing         Incoming         Outgoing',
      '   Conns  Packets  Packets            Bytes            Bytes',
      '     3E8     F4A1     E2B7           9A1B2C           7D4E5F',
    ),
    ip_vs: lines(
      'IP Virtual Server version 1.2.1 (size=4096)',
      'Prot LocalAddress:Port Scheduler Flags',
      '  -> RemoteAddress:Port Forward Weight ActiveConn InActConn',
      'TCP  C633640A:01BB wlc  ',
      '  -> C6336415:20FB      Masq    100    12         31        ',
    ),
  }),
  ...folder('/proc/sys/net', {
    'ipv4/ip_forward': 1,
    'ipv4/tcp_congestion_control': 'cubic',
    'ipv4/tcp_mem': '188457\t251277\t376914',
    'ipv4/tcp_max_orphans': 65_536,
    'netfilter/nf_conntrack_count': 1234,
    'netfilter/nf_conntrack_max': 262_144,
  }),
  '/etc/resolv.conf': lines('search rack.example example', 'nameserver 198.51.100.53'),
  ...folder('/sys/class/infiniband/mlx5_0', {
    fw_ver: '20.31.1014',
    hca_type: 'MT4123',
    'ports/1/state': '4: ACTIVE',
    'ports/1/phys_state': '5: LinkUp',
    'ports/1/rate': '100 Gb/sec (4X EDR)',
    ...folder('ports/1/counters', counterFiles('symbol_error link_downed port_rcv_data port_xmit_data')),
  }),
};
