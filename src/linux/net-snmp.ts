// The protocol counters of /proc/net/snmp, snmp6 and netstat.
import type { Fault, Host } from '../host/host.js';
import { parseNetFile } from './proc-net.js';
import { badLine, completeLines, parseKeyValues, splitFields } from './table.js';
import { decimal } from './values.js';

/** By `Protocol_Counter`, such as `Tcp_RetransSegs`. */
export type ProtocolCounters = ReadonlyMap<string, number>;

/** Each protocol has a line of names and then a line of values. */
export function parseSnmp(text: string, fault: Fault): ProtocolCounters {
  const counters = new Map<string, number>();
  let names: string[] = [];
  for (const line of completeLines(text, fault)) {
    const fields = splitFields(line);
    const [title = ''] = fields;
    if (decimal(fields[1]) === undefined) {
      names = fields;
    } else if (title !== names[0] || !title.endsWith(':') || fields.length !== names.length) {
      fault(badLine(line));
    } else {
      const prefix = `${title.slice(0, -1)}_`;
      for (let index = 1; index < fields.length; index++) {
        const value = decimal(fields[index]);
        if (value === undefined) fault(badLine(line));
        else counters.set(prefix + (names[index] ?? ''), value);
      }
    }
  }
  return counters;
}

/** A line for each counter, whose protocol ends at the 6: `Icmp6InMsgs 3`. */
export function parseSnmp6(text: string, fault: Fault): ProtocolCounters {
  return new Map([...parseKeyValues(text, fault)].map(([name, value]) => [name.replace('6', '6_'), value]));
}

export function readProtocolCounters(host: Host): ProtocolCounters[] {
  return [
    parseNetFile(host, 'snmp', parseSnmp),
    parseNetFile(host, 'snmp6', parseSnmp6),
    parseNetFile(host, 'netstat', parseSnmp),
  ].filter((counters) => counters !== undefined);
}
