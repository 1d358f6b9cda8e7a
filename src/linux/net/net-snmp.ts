// The protocol counters of /proc/net/snmp, snmp6 and netstat, named `Protocol_Counter`, such as `Tcp_RetransSegs`.
import type { Host, Parser } from '../../host/host.js';
import { parseNetFile } from './proc-net.js';
import { badLine, parseNamedNumber, rowParser, type NamedNumber } from '../parse/table.js';
import { decimal } from '../parse/values.js';

type IsWanted = (name: string) => boolean;

/** Each protocol has a line of names and then a line of values, both after the same `Title:`. */
interface SnmpLine {
  readonly line: string;
  readonly fields: readonly string[];
  /** Only a line of names has these. */
  readonly wantedColumns?: readonly { readonly name: string; readonly column: number }[];
}

function snmpParser(isWanted: IsWanted): Parser<NamedNumber[]> {
  const parseLines = rowParser((fields, line): SnmpLine | undefined => {
    const [title = '', first] = fields;
    if (!title.endsWith(':')) return undefined;
    if (decimal(first) !== undefined) return { line, fields };
    const named = fields.map((name, column) => ({ name: `${title.slice(0, -1)}_${name}`, column }));
    return { line, fields, wantedColumns: named.slice(1).filter(({ name }) => isWanted(name)) };
  });
  return (text, fault) => {
    const counters: NamedNumber[] = [];
    parseLines(text, fault).forEach(({ line, fields, wantedColumns }, index, lines) => {
      if (wantedColumns !== undefined) return;
      const header = lines[index - 1];
      const fits = header !== undefined && header.fields[0] === fields[0] && header.fields.length === fields.length;
      if (!fits || header.wantedColumns === undefined) fault(badLine(line));
      else {
        header.wantedColumns.forEach(({ name, column }) => {
          const value = decimal(fields[column]);
          if (value === undefined) fault(badLine(line));
          else counters.push({ name, value });
        });
      }
    });
    return counters;
  };
}

/** A line for each counter, whose protocol ends at the 6: `Icmp6InMsgs 3`. */
function snmp6Parser(isWanted: IsWanted): Parser<NamedNumber[]> {
  const parseLines = rowParser(([key = '', value = '']) => {
    const counter = parseNamedNumber([key.replace('6', '6_'), value]);
    return counter && (isWanted(counter.name) ? counter : null);
  });
  return (text, fault) => parseLines(text, fault).filter((counter) => counter !== null);
}

/** The files hold some 400 counters. Only the wanted ones are converted, and each name is asked about once. */
export function protocolCounterReader(isWanted: IsWanted): (host: Host) => NamedNumber[] {
  const [snmp, snmp6, netstat] = [snmpParser(isWanted), snmp6Parser(isWanted), snmpParser(isWanted)];
  return (host) => {
    const read = (file: string, parser: Parser<NamedNumber[]>): NamedNumber[] => parseNetFile(host, file, parser) ?? [];
    return read('snmp', snmp).concat(read('snmp6', snmp6), read('netstat', netstat));
  };
}
