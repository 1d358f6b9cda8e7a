// The protocol counters of /proc/net/snmp, snmp6 and netstat, named `Protocol_Counter`, such as `Tcp_RetransSegs`.
import type { Host, Parser } from '../../host/host.js';
import { badLine, completeLines, parseNamedNumber, rowParser, splitFields, type NamedNumber } from '../parse/table.js';
import { decimal } from '../parse/values.js';
import { parseNetFile } from './proc-net.js';

type IsWanted = (name: string) => boolean;

/** Each protocol has a line of names and then a line of values, both after the same `Title:`. */
function snmpParser(isWanted: IsWanted): Parser<NamedNumber[]> {
  return (text, fault) => {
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
        const name = prefix + (names[column] ?? '');
        if (!isWanted(name)) continue;
        const value = decimal(fields[column]);
        if (value === undefined) isBad = true;
        else counters.push({ name, value });
      }
      if (isBad) fault(badLine(line));
      names = [];
    }
    return counters;
  };
}

/** A line for each counter, whose protocol ends at the 6: `Icmp6InMsgs 3`. */
const parseSnmp6 = rowParser(([key = '', value = '']) => parseNamedNumber([key.replace('6', '6_'), value]));

export function protocolCounterReader(isWanted: IsWanted): (host: Host) => NamedNumber[] {
  const parseSnmp = snmpParser(isWanted);
  return (host) => [
    ...(parseNetFile(host, 'snmp', parseSnmp) ?? []),
    ...(parseNetFile(host, 'snmp6', parseSnmp6) ?? []).filter(({ name }) => isWanted(name)),
    ...(parseNetFile(host, 'netstat', parseSnmp) ?? []),
  ];
}
