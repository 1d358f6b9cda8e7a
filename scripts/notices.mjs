import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(?:licen[cs]e|notice|copying)/i;

/** The licences of these package folders, and of each package that one of the bundled `sources` belongs to. */
export function noticesFor(folders, sources) {
  const bundled = new Set(sources.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
  return [...folders, ...[...bundled].sort()].map(noticeOf).join('\n\n');
}

function noticeOf(folder) {
  const read = (file) => readFileSync(join(folder, file), 'utf8').trim();
  const { name, version } = JSON.parse(read('package.json'));
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
    (file) => LICENCE_FILE.test(file) && statSync(join(folder, file)).isFile(),
  );
  if (files.length === 0) throw new Error(`${name} has no licence file`);
  return [`======== ${name} ${version} ========`, ...files.map(read)].join('\n\n');
}
