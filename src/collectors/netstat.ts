import { patternFlag } from '../config/flag.js';
import { readProtocolCounters } from '../linux/net-snmp.js';
import { defineCollector } from '../metrics/collector.js';
import { matching, template, untyped } from '../metrics/metric.js';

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
    const metricFor = matching(field, settings.get(fieldsFlag));
    return (host, out) => {
      for (const counters of readProtocolCounters(host)) out.addNamed(counters, metricFor);
    };
  },
});
