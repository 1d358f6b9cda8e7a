// apk's database of installed packages: a paragraph for each, of lines that start with a letter and a colon.
import type { Package, PackageFile } from '../../facts/software.js';
import { scanRecords } from '../../host/large-file.js';
import type { ScanPackages } from './scan.js';
import { splitFields } from '../parse/table.js';
import { decimal, nonEmpty } from '../parse/values.js';

export const scanPackages: ScanPackages = (host, path, visit) =>
  scanRecords(host, { path }, '\n\n', (paragraph) => {
    const name = field(paragraph, 'P');
    if (name === undefined) return;
    visit({ name: () => name, details: () => details(name, paragraph), files: () => files(paragraph) });
  });

function field(paragraph: string, letter: string): string | undefined {
  return nonEmpty(new RegExp(`^${letter}:(.*)`, 'm').exec(paragraph)?.[1]);
}

function details(name: string, paragraph: string): Package {
  return {
    name,
    version: field(paragraph, 'V'),
    architecture: field(paragraph, 'A'),
    summary: field(paragraph, 'T'),
    url: field(paragraph, 'U'),
    licence: field(paragraph, 'L'),
    vendor: field(paragraph, 'm'),
    builtAtSeconds: decimal(field(paragraph, 't')),
    sizeBytes: decimal(field(paragraph, 'I')),
    // An exclamation mark makes it a conflict.
    dependencies: splitFields(field(paragraph, 'D') ?? '').flatMap((word) => /^[^!<>=~]+/.exec(word)?.[0] ?? []),
  };
}

/** `F` names a directory, and each `R` after it an entry of that directory, which may be a file or a link. */
function files(paragraph: string): PackageFile[] {
  const found: PackageFile[] = [];
  let folder = '';
  for (const [, letter, name = ''] of paragraph.matchAll(/^([FR]):(.*)/gm)) {
    if (letter === 'F') folder = name === '' ? '' : `/${name}`;
    if (name !== '') found.push(letter === 'F' ? { path: folder, type: 'directory' } : { path: `${folder}/${name}` });
  }
  return found;
}
