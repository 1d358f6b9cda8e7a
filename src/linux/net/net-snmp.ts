// The protocol counters of /proc/net/snmp, snmp6 and netstat, named `Protocol_Counter`, such as `Tcp_RetransSegs`.
import type { Fault, Host } from '../../host/host.js';
import { counterFile, selectCounters } from '../parse/counter-file.js';
import { badLine, completeLines, parseNamedNumber, rowParser, splitFields, type NamedNumber } from '../parse/table.js';
import { decimal } from '../parse/values.js';
import { parseNetFile } from './proc-net.js';

/** Each protocol has a line of names and then a line of values, both after the same `Title:`. */
function parseSnmp(text: string, fault: Fault): NamedNumber[] {
  const counters: NamedNumber[] = [];
  let names: readonly string[] = [];
  for (const line of completeLines(text, fault)) {
    const fields = splitFields(line);
    const [title = '', first] = fields;
    if (title.endsWith(':') && decimal(first) === undefined) {
      names = fields;
      continue;
    }
    let isBad = title !== names[0] || fields.length !== names.length;
    const prefix = `${title.slice(0, -1)}_`;
    for (let column = isBad ? Infinity : 1; column < fields.length; column++) {
      const value = decimal(fields[column]);
      if (value === undefined) isBad = true;
      else counters.push({ name: prefix + (names[column] ?? ''), value });
    }
    if (isBad) fault(badLine(line));
    names = [];
  }
  return counters;
}

/** A line for each counter, whose protocol ends at the 6: `Icmp6InMsgs 3`. */
const parseSnmp6 = rowParser((fields) => parseNamedNumber([fields[0]?.replace('6', '6_') ?? '', fields[1] ?? '']));

const FILES = Object.entries({
  snmp: counterFile(parseSnmp),
  snmp6: counterFile(parseSnmp6),
  netstat: counterFile(parseSnmp),
});

export function protocolCounterReader(isWanted: (name: string) => boolean): (host: Host) => NamedNumber[] {
  const select = selectCounters(isWanted);
  return (host) => FILES.flatMap(([name, parser]) => select(parseNetFile(host, name, parser)));
}
