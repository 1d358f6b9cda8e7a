// /proc/net/xfrm_stat, as Documentation/networking/xfrm_proc.rst describes it.
import type { Host } from '../../host/host.js';
import { parseNamedNumber, rowParser, withLastLineEnded, type NamedNumber } from '../parse/table.js';
import { parseNetFile } from './proc-net.js';

/** `XfrmInNoStates` is spelled `in_no_states`. */
const parseXfrm = withLastLineEnded(
  rowParser(([key = '', count = '']) =>
    key.startsWith('Xfrm')
      ? parseNamedNumber([
          key
            .slice('Xfrm'.length)
            .replace(/\B[A-Z]/g, '_$&')
            .toLowerCase(),
          count,
        ])
      : undefined,
  ),
);

export function readIpsecDrops(host: Host): readonly NamedNumber[] {
  return parseNetFile(host, 'xfrm_stat', parseXfrm) ?? [];
}
