// /sys/class/scsi_tape, as Documentation/scsi/st.rst describes its statistics.
import type { Host } from '../../host/host.js';
import { attributes, listNumbered, type FactsOf } from '../parse/attributes.js';
import { decimal, nanos } from '../parse/values.js';

const tapeAttributes = attributes({
  inFlight: ['in_flight', decimal],
  busySeconds: ['io_ns', nanos],
  otherCommands: ['other_cnt', decimal],
  reads: ['read_cnt', decimal],
  readBytes: ['read_byte_cnt', decimal],
  readSeconds: ['read_ns', nanos],
  writes: ['write_cnt', decimal],
  writtenBytes: ['write_byte_cnt', decimal],
  writeSeconds: ['write_ns', nanos],
  shortTransfers: ['resid_cnt', decimal],
});

/** A drive also appears once for each of its modes (`nst0`, `st0a`), with the same numbers. Those are left out. */
export function readTapes(
  host: Host,
  isWanted: (name: string) => boolean,
): (FactsOf<typeof tapeAttributes> & { name: string })[] {
  return listNumbered(host, '/sys/class/scsi_tape', 'st')
    .filter(({ name }) => isWanted(name))
    .map(({ name, path }) => ({ name, ...tapeAttributes.read(host, `${path}/stats`) }));
}
