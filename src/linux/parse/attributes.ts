// The shape of sysfs and /proc/sys: a folder of files with one value each.
import type { Host } from '../../host/host.js';
import { quote } from '../../text/quote.js';
import { readSlowFiles } from './slow-files.js';
import { decimal, nonEmpty, type Convert } from './values.js';

/** Undefined where the file is missing, unreadable or empty, or holds what `convert` does not understand. */
export function readAttribute<T>(host: Host, path: string, convert: Convert<T>): T | undefined {
  return converted(host.read(path), convert);
}

/** For a file whose driver may talk to hardware or wait for a lock. */
export async function readSlowAttribute<T>(host: Host, path: string, convert: Convert<T>): Promise<T | undefined> {
  return converted(await host.readSlow(path), convert);
}

export function readText(host: Host, path: string): string | undefined {
  return readAttribute(host, path, nonEmpty);
}

/** For a file that can only hold a number: anything else in it is a fault. */
export function readNumber(host: Host, path: string, convert: Convert<number> = decimal): number | undefined {
  const text = readText(host, path);
  const value = text === undefined ? undefined : convert(text);
  if (text !== undefined && value === undefined) host.fault(path, `not a number: ${quote(text)}`);
  return value;
}

function converted<T>(text: string | undefined, convert: Convert<T>): T | undefined {
  return text === undefined ? undefined : convert(text.trim());
}

type AttributeSpec = Readonly<Record<string, readonly [file: string, convert: Convert<unknown>]>>;
export type Attributes<Spec extends AttributeSpec> = {
  readonly [Name in keyof Spec]: ReturnType<Spec[Name][1]> | undefined;
};

export interface AttributeReader<Facts> {
  read(host: Host, folder: string): Facts;
  /** One file after another, so that a device that hangs holds one thread, not one for each attribute. */
  readSlow(host: Host, folder: string): Promise<Facts>;
}

export type FactsOf<Reader> = Reader extends AttributeReader<infer Facts> ? Facts : never;

/** Names a folder's files: `attributes({ mtuBytes: ['mtu', decimal] })`. */
export function attributes<const Spec extends AttributeSpec>(spec: Spec): AttributeReader<Attributes<Spec>> {
  const files = Object.entries(spec).map(([name, [file, convert]]) => ({ name, file, convert }));
  const noFacts = Object.fromEntries(files.map(({ name }): [string, unknown] => [name, undefined]));
  return {
    read(host, folder) {
      const facts = { ...noFacts };
      for (const { name, file, convert } of files) facts[name] = readAttribute(host, `${folder}/${file}`, convert);
      return facts as Attributes<Spec>;
    },
    async readSlow(host, folder) {
      const facts = { ...noFacts };
      const paths = files.map(({ file }) => `${folder}/${file}`);
      const texts = await readSlowFiles(host, paths);
      files.forEach(({ name, convert }, index) => (facts[name] = converted(texts[index], convert)));
      return facts as Attributes<Spec>;
    },
  };
}

export interface NumberedEntry {
  readonly name: string;
  readonly number: number;
  readonly path: string;
}

/** The entries of a folder that are `prefix` and a number, such as `cpu0`, in numeric order. */
export function listNumbered(host: Host, folder: string, prefix: string): NumberedEntry[] {
  return host
    .list(folder)
    .filter((name) => name.startsWith(prefix) && /^\d+$/.test(name.slice(prefix.length)))
    .map((name) => ({ name, number: Number(name.slice(prefix.length)), path: `${folder}/${name}` }))
    .sort((a, b) => a.number - b.number);
}
