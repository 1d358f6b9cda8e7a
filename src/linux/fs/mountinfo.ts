import type { Fault } from '../../host/host.js';
import { unescapeOctal } from '../../text/octal.js';
import { parseRows } from '../parse/table.js';

export interface MountinfoEntry {
  readonly id: string;
  readonly parentId: string;
  /** `major:minor` */
  readonly deviceNumber: string;
  /** The folder of the filesystem that is mounted: `/`, except for bind mounts and subvolumes. */
  readonly root: string;
  readonly mountPoint: string;
  readonly mountOptions: readonly string[];
  /** It follows a mount of another namespace, as those of a container or a sandboxed service do. */
  readonly isSlave?: boolean;
  readonly type: string;
  readonly source: string;
  readonly superblockOptions: readonly string[];
}

export function parseMountinfo(text: string, fault: Fault): MountinfoEntry[] {
  return parseRows(text, fault, (_, line) => {
    // On single spaces, because the source can be empty.
    const fields = line.split(' ');
    const separator = fields.indexOf('-', 6);
    const [id = '', parentId = '', deviceNumber = '', root = '', mountPoint = '', mountOptions = ''] = fields;
    const [type, source, superblockOptions = ''] = fields.slice(separator + 1);
    if (separator < 0 || type === undefined || source === undefined) return undefined;
    if (!/^\d+:\d+$/.test(deviceNumber) || !mountPoint.startsWith('/')) return undefined;
    return {
      id,
      parentId,
      deviceNumber,
      root: unescapeOctal(root),
      mountPoint: unescapeOctal(mountPoint),
      mountOptions: mountOptions.split(','),
      isSlave: fields.slice(6, separator).some((field) => field.startsWith('master:')),
      type: unescapeOctal(type),
      source: unescapeOctal(source),
      superblockOptions: superblockOptions.split(','),
    };
  });
}
