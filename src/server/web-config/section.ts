import { blaming, UsageError } from '../../config/usage-error.js';
import { yamlList, yamlMap, yamlText, type YamlNode } from '../../config/yaml.js';

/** One mapping of the web config. Unknown keys are refused, and every error names the file, line and key. */
export class Section<Key extends string> {
  private readonly entries: ReadonlyMap<string, YamlNode>;

  constructor(
    private readonly whole: YamlNode,
    private readonly name: string,
    private readonly keys: readonly Key[],
  ) {
    this.entries = yamlMap(whole, name, keys);
  }

  get isEmpty(): boolean {
    return !this.keys.some((key) => this.has(key));
  }

  /** An empty value counts as absent, as templates leave them. */
  has(key: Key): boolean {
    const node = this.node(key);
    return node.kind === 'text' ? node.text !== '' : node.kind !== 'empty';
  }

  node(key: Key): YamlNode {
    return this.entries.get(key) ?? { kind: 'empty', origin: this.whole.origin };
  }

  section<const Inner extends string>(key: Key, keys: readonly Inner[]): Section<Inner> {
    return new Section(this.node(key), key, keys);
  }

  value<T>(key: Key, parse: (text: string) => T): T | undefined {
    return this.has(key) ? parseNode(this.node(key), key, parse) : undefined;
  }

  list<T>(key: Key, parse: (text: string) => T): T[] {
    return this.has(key) ? yamlList(this.node(key)).map((item) => parseNode(item, key, parse)) : [];
  }

  refuse(problem: string, key?: Key): never {
    throw new UsageError(`${(key === undefined ? this.whole : this.node(key)).origin}: ${key ?? this.name} ${problem}`);
  }
}

export function parseNode<T>(node: YamlNode, what: string, parse: (text: string) => T): T {
  const text = yamlText(node, what);
  return blaming(`${node.origin}: ${what}`, () => parse(text));
}
