import type { Host } from '../../host/host.js';
import { portableLoads } from '../../host/portable.js';
import { columns, singleRow } from '../parse/table.js';
import { decimal } from '../parse/values.js';

const parseLoadavg = singleRow(
  columns(
    {
      load1: decimal,
      load5: decimal,
      load15: decimal,
      // The column is "runnable/all".
      threads: (text) => decimal(text.split('/')[1]),
      lastPid: decimal,
    },
    { required: 3 },
  ),
);

export type Loadavg = NonNullable<ReturnType<typeof parseLoadavg>>;

export function readLoadavg(host: Host): Loadavg | undefined {
  if (host.platform !== 'linux') return standInLoadavg(host);
  return host.parse('/proc/loadavg', parseLoadavg);
}

/** Off Linux, from what Node.js knows. */
function standInLoadavg(host: Host): Loadavg {
  const [load1, load5, load15] = portableLoads(host.platform);
  return { load1, load5, load15, threads: undefined, lastPid: undefined };
}
