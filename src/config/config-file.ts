import { quote } from '../text/quote.js';
import { suggestion } from '../text/spelling.js';
import type { Flag } from './flag.js';
import { flagsByName, type Occurrence } from './settings.js';
import { UsageError } from './usage-error.js';
import { yamlList, yamlMap, yamlText, type YamlNode } from './yaml.js';

/**
 * A key is a flag's name, whole (`web.listen-address`) or nested at any of its dots. A switch that has flags below it,
 * as every collector does, is set there with `enabled`.
 */
export function parseConfigFile(document: YamlNode, flags: readonly Flag[]): Occurrence[] {
  const known = flagsByName(flags);

  function visit(name: string, node: YamlNode): Occurrence[] {
    const parent = name.endsWith('.enabled') ? known.get(name.slice(0, -'.enabled'.length)) : undefined;
    const flag = known.get(name) ?? (parent?.kind === 'switch' ? parent : undefined);
    const isSection = [...known.keys()].some((other) => other.startsWith(`${name}.`));
    if (flag === undefined && !isSection) {
      const hint = suggestion(name, known.keys()) || suggestion(name, sectionNames(known.keys()));
      throw new UsageError(`${node.origin}: unknown key ${quote(name)}${hint}`);
    }
    if (flag !== undefined && !(node.kind === 'map' && flag.kind !== 'map' && (isSection || flag.kind === 'switch'))) {
      return occurrencesOf(flag, node);
    }
    return [...yamlMap(node, name)].flatMap(([key, child]) => visit(`${name}.${key}`, child));
  }

  return [...yamlMap(document, 'the config file')].flatMap(([key, child]) => visit(key, child));
}

function occurrencesOf(flag: Flag, node: YamlNode): Occurrence[] {
  const occurrence = (item: YamlNode, prefix = ''): Occurrence => {
    return { flag, text: prefix + yamlText(item, flag.name), origin: `${item.origin}: ${flag.name}`, isFromFile: true };
  };
  const pairs = (map: YamlNode, path: string): Occurrence[] =>
    [...yamlMap(map, flag.name)].flatMap(([key, child]) =>
      child.kind === 'map' ? pairs(child, `${path}${key}.`) : [occurrence(child, `${path}${key}=`)],
    );
  // The default is every address, which is not what someone meant whose template left this out.
  if (node.kind === 'empty' && flag.name.endsWith('.listen-address'))
    throw new UsageError(`${node.origin}: ${flag.name} has no value; give an address, or leave the key out`);
  if (node.kind === 'empty') return [];
  // `[]` asks for none, as an empty value does on the command line, and must not bring the default back.
  if (flag.kind === 'list' && flag.defaults.length > 0 && node.kind === 'list' && node.items.length === 0) {
    return [occurrence({ kind: 'empty', origin: node.origin })];
  }
  if (flag.kind === 'map' && node.kind === 'map') return pairs(node, '');
  return (flag.kind === 'list' || flag.kind === 'map' ? yamlList(node) : [node]).map((item) => occurrence(item));
}

function sectionNames(flagNames: Iterable<string>): string[] {
  return [...flagNames].flatMap((name) => [...name.matchAll(/\./g)].map(({ index }) => name.slice(0, index)));
}
