import { readUname } from '../../linux/system/uname.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';

export const unameInfo = gauge('node_uname_info', "The host's name, kernel and architecture.", [
  'domainname',
  'machine',
  'nodename',
  'release',
  'sysname',
  'version',
]);

export const uname = defineCollector({
  name: 'uname',
  summary: 'Host name, kernel release and architecture.',
  metrics: [unameInfo],
  collect(host, out) {
    out.addInfo(unameInfo, readUname(host));
  },
});
