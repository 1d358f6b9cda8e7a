import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Host } from '../../src/host/host.js';
import { Machine, type MachineOptions } from '../../src/host/machine.js';
import { writeTree, type Tree } from './tree.js';

export { folder, lines, link, type Tree } from './tree.js';

/** A folder that is removed when the test ends. */
export function tempFolder(): string {
  const path = mkdtempSync(join(tmpdir(), 'sysinfo-test-'));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** A file in a folder of its own. */
export function tempFile(content: string | Buffer, name = 'file'): string {
  const path = join(tempFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** A host made of files in a temporary folder. Call it inside a test. */
export function fakeHost(tree: Tree = {}, options: MachineOptions = {}) {
  const root = tempFolder();
  writeTree(root, tree);
  const roots = { rootfs: root, procfs: `${root}/proc`, sysfs: `${root}/sys`, udevData: `${root}/run/udev/data` };
  const machine = new Machine({ ...roots, platform: 'linux', ...options });
  const faults: string[] = [];
  return {
    root,
    roots,
    machine,
    /** For calling the readers of src/linux directly. What it reports lands in `faults`. */
    host: new Host(machine, (source, problem) => faults.push(`${source}: ${problem}`)),
    faults,
    /** Changes files, and starts a new collection so that the change is seen. */
    write(changes: Tree) {
      writeTree(root, changes);
      void machine.beginCollection();
    },
  };
}

export type FakeHost = ReturnType<typeof fakeHost>;
