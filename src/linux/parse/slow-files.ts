import type { Host } from '../../host/host.js';

/**
 * The trimmed texts of one device's files. They are read one after another, and the result ends early at a file that
 * hangs, so that the device holds one thread and not one for each.
 */
export async function readSlowFiles(host: Host, paths: readonly string[]): Promise<(string | undefined)[]> {
  const texts: (string | undefined)[] = [];
  for (const path of paths) {
    const text = await host.readSlow(path);
    if (text === undefined && host.isHung(path)) break;
    texts.push(text?.trim());
  }
  return texts;
}
