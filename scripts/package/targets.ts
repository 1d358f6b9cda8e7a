import { resolve } from 'node:path';

/** One processor architecture, as each tool spells it. */
export interface Target {
  /** Debian, Go and OCI */
  readonly arch: 'amd64' | 'arm64';
  readonly nodeArch: 'x64' | 'arm64';
  readonly rpmArch: string;
  readonly triplet: string;
  /** Where an executable expects the dynamic linker. */
  readonly interpreter: string;
}

export const TARGETS: readonly Target[] = [
  {
    arch: 'amd64',
    nodeArch: 'x64',
    rpmArch: 'x86_64',
    triplet: 'x86_64-linux-gnu',
    interpreter: '/lib64/ld-linux-x86-64.so.2',
  },
  {
    arch: 'arm64',
    nodeArch: 'arm64',
    rpmArch: 'aarch64',
    triplet: 'aarch64-linux-gnu',
    interpreter: '/lib/ld-linux-aarch64.so.1',
  },
];

/** By any of its names. */
export function targetNamed(name: string): Target {
  const target = TARGETS.find(({ arch, nodeArch }) => name === arch || name === nodeArch);
  if (target === undefined) throw new Error(`there is no package for the architecture ${name}`);
  return target;
}

/** Where a target's files are put together. */
export function stageOf({ arch }: Target): string {
  return resolve('build', arch);
}
