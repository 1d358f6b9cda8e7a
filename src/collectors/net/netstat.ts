import { patternFlag } from '../../config/flag.js';
import { protocolCounterReader } from '../../linux/net/net-snmp.js';
import { defineCollector } from '../../metrics/collector.js';
import { template, untyped } from '../../metrics/metric.js';

const field = template(untyped('node_netstat_<field>', "The kernel's protocol statistic <field>."));

const fieldsFlag = patternFlag(
  'collector.netstat.fields',
  'Report the statistics that match, as Protocol_Name.',
  '^(.*_(InErrors|InErrs)|Ip_Forwarding|Ip(6|Ext)_(InOctets|OutOctets)|Icmp6?_(InMsgs|OutMsgs)|TcpExt_(Listen.*|Syncookies.*|TCPSynRetrans|TCPTimeouts|TCPOFOQueue|TCPRcvQDrop)|Tcp_(ActiveOpens|InSegs|OutSegs|OutRsts|PassiveOpens|RetransSegs|CurrEstab)|Udp6?_(InDatagrams|OutDatagrams|NoPorts|RcvbufErrors|SndbufErrors))$',
);

export const netstat = defineCollector({
  name: 'netstat',
  summary: 'IP, ICMP, TCP and UDP statistics.',
  metrics: [field],
  flags: [fieldsFlag],
  create(settings) {
    const wanted = settings.get(fieldsFlag);
    const readCounters = protocolCounterReader((name) => wanted?.test(name) !== false);
    return (host, out) => {
      for (const { name, value } of readCounters(host)) out.add(field.named(name), value);
    };
  },
});
