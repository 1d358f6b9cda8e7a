// process-exporter's `process_names` file.
import { posix } from 'node:path';
import { compilePattern, type Pattern } from '../../../config/pattern.js';
import { blaming, UsageError } from '../../../config/usage-error.js';
import { readYamlFile, yamlList, yamlMap, yamlText, type YamlNode } from '../../../config/yaml.js';
import type { Task } from '../../../facts/process.js';
import type { Host } from '../../../host/host.js';
import { suggestion } from '../../../text/spelling.js';
import { compileNameTemplate, type NameTemplate } from './name-template.js';
import type { Naming } from './naming.js';

const MAX_RULES = 1000;
const DEFAULT_NAME = '{{.ExeBase}}';

/** A process must pass each selector that is given: one of `comm`, one of `exe`, and all of `cmdline`. */
interface Rule {
  readonly commands: ReadonlySet<string> | undefined;
  readonly executables: ReadonlySet<string> | undefined;
  readonly patterns: readonly Pattern[];
  readonly name: NameTemplate;
}

/** Throws a `UsageError` with the file, line and cause. */
export function readNamingRules(path: string): Naming {
  const root = readYamlFile(path);
  const sections = yamlMap(root, 'the file');
  const list = sections.get('process_names');
  if (list === undefined) {
    const [[key, { origin }] = ['', root]] = sections;
    throw new UsageError(`${origin}: there is no process_names list${suggestion(key, ['process_names'])}`);
  }
  if (list.kind !== 'list') throw new UsageError(`${list.origin}: process_names must be a list of entries`);
  if (list.items.length > MAX_RULES) throw new UsageError(`${list.origin}: more than ${MAX_RULES} entries`);
  const rules = list.items.map(parseRule);
  const candidates = ({ name }: Task): Rule[] => rules.filter(({ commands }) => commands?.has(name) !== false);
  return {
    spelledNames: new Set(rules.flatMap(spelledNames)),
    // A rule that needs no command line matches on the name alone, and then no later rule is tried.
    needsCommandLine: (task) => candidates(task).slice(0, 1).some(needsCommandLine),
    nameOf: (host, task, commandLine) => firstName(candidates(task), host, task, commandLine),
  };
}

function parseRule(node: YamlNode): Rule {
  const entries = yamlMap(node, 'an entry of process_names', ['name', 'comm', 'exe', 'cmdline']);
  const given = (key: string): YamlNode | undefined =>
    entries.get(key)?.kind === 'empty' ? undefined : entries.get(key);
  const [comm, exe, cmdline, name] = ['comm', 'exe', 'cmdline', 'name'].map(given);
  if ((comm ?? exe ?? cmdline) === undefined)
    throw new UsageError(`${node.origin}: an entry needs comm, exe or cmdline`);

  const patterns = yamlList(cmdline).map((item) => {
    const source = yamlText(item, 'an item of cmdline');
    return blaming(item.origin, () => compilePattern(source));
  });
  const template = (name && yamlText(name, 'name (put a template in quotes)')) || DEFAULT_NAME;
  const captureNames = patterns.flatMap((pattern) => pattern.captureNames);
  return {
    commands: comm && new Set(yamlList(comm).map((item) => yamlText(item, 'an item of comm'))),
    executables: exe && new Set(yamlList(exe).map((item) => yamlText(item, 'an item of exe'))),
    patterns,
    name: blaming(name?.origin, () => compileNameTemplate(template, captureNames)),
  };
}

function spelledNames({ commands = new Set(), executables = new Set(), name }: Rule): string[] {
  if (name.fixedText !== undefined) return [name.fixedText];
  return [...commands, ...executables].flatMap((word) => [word, posix.basename(word)]);
}

function needsCommandLine({ executables, patterns, name }: Rule): boolean {
  return executables !== undefined || patterns.length > 0 || name.needsCommandLine;
}

function firstName(rules: readonly Rule[], host: Host, task: Task, commandLine: readonly string[]): string | undefined {
  const [path] = commandLine;
  const spellings = path === undefined ? [] : [path, posix.basename(path)];
  const text = commandLine.join(' ');
  for (const { executables, patterns, name } of rules) {
    if (executables !== undefined && !spellings.some((spelling) => executables.has(spelling))) continue;
    const captures = matchAll(patterns, text);
    if (captures !== undefined) return name.render({ host, task, commandLine, captures });
  }
  return undefined;
}

/** Of several captures with one name, the last that took part stands. */
function matchAll(patterns: readonly Pattern[], text: string): Map<string, string> | undefined {
  const captures = new Map<string, string>();
  for (const pattern of patterns) {
    const match = pattern.exec(text);
    if (match === undefined) return undefined;
    pattern.captureNames.forEach((name, number) => captures.set(name, match[number] ?? captures.get(name) ?? ''));
  }
  return captures;
}
