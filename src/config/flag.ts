// A setting is declared once, as a flag. Its environment variable, config key, help and reference entry follow.
import { compilePattern, type Pattern } from './pattern.js';
import { parseChoice, parseDurationMillis, parseInteger, parseSizeBytes, parseSwitch } from './values.js';

export interface FlagOptions {
  /** Other spellings, such as those that node_exporter has deprecated. */
  readonly aliases?: readonly string[];
  /** Accepted, but left out of `--help` and the reference. */
  readonly hidden?: boolean;
  /** What `--help` shows for the value. */
  readonly placeholder?: string;
}

export interface Flag<Value = unknown> extends FlagOptions {
  /** Without the leading dashes. */
  readonly name: string;
  readonly help: string;
  /** A list or map may be given several times; a map's items are `key=value`. */
  readonly kind: 'switch' | 'value' | 'list' | 'map';
  /** The default, as an operator would type it. */
  readonly defaults: readonly string[];
  /** Parses one occurrence. Throws an error that names the cause. */
  parseItem(text: string): unknown;
  combine(items: readonly unknown[]): Value;
}

interface WithDefault extends FlagOptions {
  readonly default: string;
}

/** A flag with one value, which is undefined only where there is no default. */
export function valueFlag<T>(name: string, help: string, parse: (text: string) => T, options: WithDefault): Flag<T>;
export function valueFlag<T>(
  name: string,
  help: string,
  parse: (text: string) => T,
  options?: FlagOptions,
): Flag<T | undefined>;
export function valueFlag<T>(
  name: string,
  help: string,
  parse: (text: string) => T,
  options: Partial<WithDefault> = {},
): Flag<T | undefined> {
  const defaults = options.default === undefined ? [] : [options.default];
  return { ...options, name, help, kind: 'value', defaults, parseItem: parse, combine: (items) => items.at(-1) as T };
}

export function listFlag<T>(
  name: string,
  help: string,
  parse: (text: string) => T,
  options: FlagOptions & { readonly defaults?: readonly string[] } = {},
): Flag<readonly T[]> {
  return { defaults: [], ...options, name, help, kind: 'list', parseItem: parse, combine: (items) => items as T[] };
}

/** `--name key=value`, repeated; a mapping in the config file, where nested keys are joined with dots. */
export function mapFlag<T>(
  name: string,
  help: string,
  parse: (value: string, key: string) => T,
  options: FlagOptions = {},
): Flag<ReadonlyMap<string, T>> {
  const parseItem = (text: string): [string, T] => {
    const equals = text.indexOf('=');
    // The text is not quoted back: it may be a secret that lacks its key.
    if (equals < 1) throw new Error('expected key=value');
    const key = text.slice(0, equals);
    return [key, parse(text.slice(equals + 1), key)];
  };
  const combine = (items: readonly unknown[]): Map<string, T> => new Map(items as [string, T][]);
  return { placeholder: 'KEY=VALUE', ...options, name, help, kind: 'map', defaults: [], parseItem, combine };
}

/** `--name` and `--no-name`. */
export function switchFlag(name: string, help: string, isOn = false, options: FlagOptions = {}): Flag<boolean> {
  return { ...valueFlag(name, help, parseSwitch, { ...options, default: String(isOn) }), kind: 'switch' };
}

/** Undefined when it is not given, or given empty. */
export function textFlag(name: string, help: string, options: FlagOptions = {}): Flag<string | undefined> {
  return valueFlag(name, help, (text) => (text === '' ? undefined : text), options);
}

/** A regular expression in Go's syntax. An empty one is undefined. */
export function patternFlag(
  name: string,
  help: string,
  pattern = '',
  options?: FlagOptions,
): Flag<Pattern | undefined> {
  const parse = (text: string): Pattern | undefined => (text === '' ? undefined : compilePattern(text));
  return valueFlag(name, help, parse, { placeholder: 'REGEXP', ...options, ...(pattern && { default: pattern }) });
}

export function integerFlag(
  name: string,
  help: string,
  fallback: number,
  options: FlagOptions & { readonly min?: number; readonly max?: number } = {},
): Flag<number> {
  const parse = (text: string): number => parseInteger(text, options.min, options.max);
  return valueFlag(name, help, parse, { placeholder: 'N', ...options, default: String(fallback) });
}

/** The value is in milliseconds. */
export function durationFlag(
  name: string,
  help: string,
  fallback: string,
  options: FlagOptions & { readonly minMillis?: number } = {},
): Flag<number> {
  const parse = (text: string): number => parseDurationMillis(text, options.minMillis ?? 1);
  return valueFlag(name, help, parse, { placeholder: 'DURATION', ...options, default: fallback });
}

/** The value is in bytes. */
export function sizeFlag(name: string, help: string, fallback: string): Flag<number> {
  return valueFlag(name, help, parseSizeBytes, { placeholder: 'SIZE', default: fallback });
}

/** The first choice is the default unless another is named. */
export function choiceFlag<const Choice extends string>(
  name: string,
  help: string,
  choices: readonly [Choice, ...Choice[]],
  fallback: NoInfer<Choice> = choices[0],
): Flag<Choice> {
  const parse = (text: string): Choice => parseChoice(text, choices);
  return valueFlag(name, help, parse, { placeholder: choices.join('|'), default: fallback });
}
