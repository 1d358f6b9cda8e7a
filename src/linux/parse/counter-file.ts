// Files with hundreds of named counters, of which few are wanted: /proc/vmstat, /proc/net/snmp and the like.
import type { Parser } from '../../host/host.js';
import { remembered } from '../../facts/remembered.js';
import type { NamedNumber } from './table.js';

const NUMBERS = /[ \t]-?\d{1,40}(?=[ \n])/g;

export interface Counters {
  /** The same array for as long as the file has the same names. */
  readonly names: readonly string[];
  readonly values: readonly (number | string)[];
}

export type SelectCounters = (counters: Counters | undefined) => NamedNumber[];

/** Only the numbers change while a kernel runs. So `parse` runs once, and again only if anything else has changed. */
export function counterFile(parse: Parser<NamedNumber[]>): Parser<Counters> {
  let known: { readonly layout: string; readonly names: readonly string[] } | undefined;
  return (text, fault) => {
    const [layout, values] = [text.replace(NUMBERS, ' 0'), text.match(NUMBERS) ?? []];
    if (known?.layout === layout) return { names: known.names, values };
    const problems: string[] = [];
    const counters = parse(text, (problem) => problems.push(problem));
    const names = counters.map(({ name }) => name);
    const isPlain = problems.length === 0 && counters.every(({ value }, index) => value === Number(values[index]));
    known = isPlain && counters.length === values.length ? { layout, names } : undefined;
    for (const problem of problems) fault(problem);
    return { names, values: counters.map(({ value }) => value) };
  };
}

/** Picks the wanted counters. Each name is judged once. */
export function selectCounters(isWanted: (name: string) => boolean): SelectCounters {
  const wantedOf = remembered((names: readonly string[]) =>
    names.map((name, index) => ({ name, index })).filter(({ name }) => isWanted(name)),
  );
  return (counters) =>
    counters === undefined
      ? []
      : wantedOf(counters.names).map(({ name, index }) => ({ name, value: Number(counters.values[index]) }));
}
