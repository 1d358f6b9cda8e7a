import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** By host path. A number is written with a line end, as the kernel would; null removes the path. */
export type Tree = Record<string, string | number | Buffer | { linkTo: string } | null>;

export const link = (linkTo: string) => ({ linkTo });

export const lines = (...texts: string[]) => texts.map((text) => `${text}\n`).join('');

/** A folder of attributes: each text gets the kernel's line end. */
export function folder(path: string, files: Tree): Tree {
  return Object.fromEntries(
    Object.entries(files).map(([name, content]) => [
      `${path}/${name}`,
      typeof content === 'string' && !content.endsWith('\n') ? `${content}\n` : content,
    ]),
  );
}

/** A path that ends in a slash is made as an empty folder. */
export function writeTree(root: string, tree: Tree): void {
  for (const [hostPath, content] of Object.entries(tree)) {
    const path = join(root, hostPath);
    if (content === null) {
      rmSync(path, { recursive: true, force: true });
    } else if (hostPath.endsWith('/')) {
      mkdirSync(path, { recursive: true });
    } else {
      mkdirSync(dirname(path), { recursive: true });
      if (typeof content === 'object' && 'linkTo' in content) symlinkSync(content.linkTo, path);
      else writeFileSync(path, typeof content === 'number' ? `${content}\n` : content);
    }
  }
}

/** The flags that point the agent at a tree. */
export function rootArguments(root: string): string[] {
  return [
    `--path.rootfs=${root}`,
    `--path.procfs=${root}/proc`,
    `--path.sysfs=${root}/sys`,
    `--path.udev.data=${root}/run/udev/data`,
  ];
}
