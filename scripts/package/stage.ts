// Builds the executable and the image's files into build/ARCH. deploy/Dockerfile runs this file, with the architecture.
import { mkdirSync, rmSync } from 'node:fs';
import { buildExecutable, bundleCode } from './executable.js';
import { buildImageRoot } from './image-root.js';
import { stageOf, targetNamed, type Target } from './targets.js';

export async function stage(targets: readonly Target[]): Promise<void> {
  // The image runs as a user who owns none of its files.
  process.umask(0o022);
  const sources = await bundleCode();
  const stageOne = async (target: Target): Promise<void> => {
    rmSync(stageOf(target), { recursive: true, force: true });
    mkdirSync(stageOf(target), { recursive: true });
    await buildExecutable(target, sources);
    await buildImageRoot(target);
  };
  await Promise.all(targets.map(stageOne));
}

if (process.argv[1] === import.meta.filename) await stage([targetNamed(process.argv[2] ?? process.arch)]);
