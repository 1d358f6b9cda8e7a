// The protocol counters of /proc/net/snmp, snmp6 and netstat, named `Protocol_Counter`, such as `Tcp_RetransSegs`.
import type { Host, Parser } from '../host/host.js';
import { parseNetFile } from './proc-net.js';
import { badLine, parseNamedNumber, rowParser, type NamedNumber } from './table.js';
import { decimal } from './values.js';

/** Each protocol has a line of names and then a line of values, both after the same `Title:`. */
interface SnmpLine {
  readonly line: string;
  readonly title: string;
  readonly names: readonly string[];
  readonly values: readonly (number | undefined)[];
}

function parseSnmpLine(fields: string[], line: string): SnmpLine | undefined {
  const title = fields.shift();
  if (title?.endsWith(':') !== true) return undefined;
  if (decimal(fields[0]) !== undefined) return { line, title, names: [], values: fields.map(decimal) };
  return { line, title, names: fields.map((name) => `${title.slice(0, -1)}_${name}`), values: [] };
}

function snmpParser(): Parser<NamedNumber[]> {
  const parseLines = rowParser(parseSnmpLine);
  return (text, fault) => {
    const counters: NamedNumber[] = [];
    parseLines(text, fault).forEach(({ line, title, values }, index, lines) => {
      const header = lines[index - 1];
      if (values.length === 0) return;
      if (header?.title !== title || header.names.length !== values.length) fault(badLine(line));
      else {
        header.names.forEach((name, column) => {
          const value = values[column];
          if (value === undefined) fault(badLine(line));
          else counters.push({ name, value });
        });
      }
    });
    return counters;
  };
}

const parseSnmp = snmpParser();
const parseNetstat = snmpParser();

/** A line for each counter, whose protocol ends at the 6: `Icmp6InMsgs 3`. */
const parseSnmp6 = rowParser(([key = '', value = '']) => parseNamedNumber([key.replace('6', '6_'), value]));

export function readProtocolCounters(host: Host): (readonly NamedNumber[])[] {
  return [
    parseNetFile(host, 'snmp', parseSnmp),
    parseNetFile(host, 'snmp6', parseSnmp6),
    parseNetFile(host, 'netstat', parseNetstat),
  ].filter((counters) => counters !== undefined);
}
