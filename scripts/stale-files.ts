import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** What each path should hold. Undefined for a file that should not exist. */
type Contents = ReadonlyMap<string, string | undefined>;

/** The files under `root` that are not as `wanted`. In `jsonFolders`, no other JSON file belongs. */
export function staleFiles(root: string, wanted: Contents, jsonFolders: readonly string[]): Contents {
  const found = jsonFolders
    .filter((folder) => existsSync(join(root, folder)))
    .flatMap((folder) => readdirSync(join(root, folder)).map((name) => `${folder}/${name}`))
    .filter((path) => path.endsWith('.json'));
  const isStale = (path: string): boolean =>
    !existsSync(join(root, path)) || readFileSync(join(root, path), 'utf8') !== wanted.get(path);
  return new Map([...wanted.keys(), ...found].filter(isStale).map((path) => [path, wanted.get(path)]));
}

export function writeFiles(root: string, contents: Contents): void {
  for (const [name, text] of contents) {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    if (text === undefined) rmSync(path);
    else writeFileSync(path, text);
  }
}
