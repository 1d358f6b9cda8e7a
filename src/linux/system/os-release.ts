import type { Host } from '../../host/host.js';
import { decodeSavedText } from '../../text/decode.js';

const MAX_OS_RELEASE_BYTES = 64 * 1024;

/** Shell-style assignments, as os-release(5) defines them. */
function parseOsRelease(text: string): ReadonlyMap<string, string> {
  const fields = new Map<string, string>();
  const assignment = /^[ \t]*(\w+)=(?:"((?:[^"\\\n]|\\.)*)"|'([^'\n]*)'|((?:[^"'\n].*)?)$)/gm;
  for (const [, key = '', doubleQuoted, singleQuoted, bare = ''] of text.matchAll(assignment)) {
    fields.set(key, singleQuoted ?? (doubleQuoted ?? bare.trim()).replace(/\\([$"'\\`])/g, '$1'));
  }
  return fields;
}

/** Empty where the host has no such file. */
export function readOsRelease(host: Host): ReadonlyMap<string, string> {
  const read = (path: string): Buffer | undefined => host.readBytes(path, MAX_OS_RELEASE_BYTES);
  const bytes = read('/etc/os-release') ?? read('/usr/lib/os-release');
  return parseOsRelease(bytes === undefined ? '' : decodeSavedText(bytes));
}
