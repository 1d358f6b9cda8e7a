import { amount, choice, loose, text, yesOrNo } from '../codecs.js';
import { at, details, EXTENSION_MARK, keyed, required, shape, type ClassLayout } from '../layout.js';
import type { FilesystemFacts, PartitionFacts } from '../model.js';

const usage = choice({
  filesystem: 'FILESYSTEM',
  swap: 'SWAP',
  lvm: 'LVM',
  raid: 'RAID',
  crypt: 'CRYPT',
  unused: 'UNUSED',
});

const WIDTH = 19;
const [BASE_NAME_AT, SLICE_NAME_AT, DISK_AT] = [4, 5, WIDTH + 1];

/** The usual types on a Linux host: the code in an MBR, and the GUID in a GPT. */
const TYPE_LABELS = new Map(
  Object.entries({
    'Linux filesystem': '0x83 0fc63daf-8483-4772-8e79-3d69d8477de4',
    'Linux swap': '0x82 0657fd6d-a4ab-43c4-84e5-0933c84b4f4f',
    'Linux LVM': '0x8e e6d6d379-f507-44c2-a23c-238f2a3df928',
    'Linux RAID': '0xfd a19d880f-05fc-4d3b-a006-743f0f84911e',
    'Linux root': '4f68bce3-e8cd-4db1-96e7-fbcaf984b709 b921b045-1df0-41c3-af44-4c6f280d3fae',
    'EFI system': '0xef c12a7328-f81f-11d2-ba4b-00a0c93ec93b',
    'BIOS boot': '21686148-6449-6e6f-744e-656564454649',
    'Microsoft data': '0x7 ebd0a0a2-b9e5-4433-87c0-68b6b72699c7',
    Extended: '0x5 0xf 0x85',
  }).flatMap(([label, codes]) => codes.split(' ').map((code) => [code, label])),
);

function baseName(path: string | undefined): string | undefined {
  return path?.trim().split('/').at(-1);
}

export const partition: ClassLayout = {
  head: 'name',
  names: ['name', 'path', 'disk', 'mountPoint'],
  shape: shape<PartitionFacts>(
    {
      path: at(2, text),
      name: at(3, text),
      number: at(5, loose(amount)),
      filesystemType: at(7, text),
      type: at(9, text),
      usage: at(10, usage),
      mountPoint: at(11, text),
      mountOptions: at(12, text),
      sizeBytes: at(13, amount),
      usedBytes: at(14, amount),
      sectorBytes: at(15, amount),
      firstSector: at(16, amount),
      disk: at(DISK_AT, text),
    },
    {
      width: WIDTH,
      derive:
        () =>
        ({ path, name, type = '', sizeBytes = NaN, sectorBytes = NaN, firstSector = NaN }) => {
          const whole = (count: number): number | undefined =>
            Number.isInteger(count) && count >= 0 ? count : undefined;
          return {
            [BASE_NAME_AT]: baseName(path ?? name),
            8: TYPE_LABELS.get(type),
            17: whole(firstSector + sizeBytes / sectorBytes - 1),
            18: whole(sizeBytes / sectorBytes),
          };
        },
    },
  ),
  upgrade(given) {
    if (given[WIDTH]?.trim() === EXTENSION_MARK) return given;
    // Today's record with a field appended is as long as the old one, but has its usage and its size in place.
    const isInPlace = usage.read(given[10]?.trim() ?? '') ?? amount.read(given[13]?.trim() ?? '');
    const fields = given.length > WIDTH && isInPlace === undefined ? given.toSpliced(SLICE_NAME_AT, 1) : given;
    // Records without the mark may have the disk where the manual has the base name. This agent wrote them so.
    const disk = fields[BASE_NAME_AT]?.trim() ?? '';
    if (disk === '' || [fields[2], fields[3]].map(baseName).includes(disk)) return fields;
    return [...Array.from({ length: WIDTH }, (_, index) => fields[index] ?? ''), EXTENSION_MARK, disk];
  },
};

export const filesys: ClassLayout = {
  head: 'name',
  keyed: 'prop',
  names: ['name', 'source'],
  shape: shape<FilesystemFacts>({
    name: required(2, text),
    source: keyed('source', 'Source', text),
    deviceNumber: keyed('devnum', 'Device number', text),
    type: keyed('type', 'Type', text),
    isReadOnly: keyed('readonly', 'Read-only', yesOrNo),
    sizeBytes: keyed('sizebytes', 'Bytes', amount),
    freeBytes: keyed('freebytes', 'Bytes free', amount),
    availableBytes: keyed('availbytes', 'Bytes available', amount),
    inodes: keyed('inodes', 'Inodes', loose(amount)),
    freeInodes: keyed('freeinodes', 'Inodes free', loose(amount)),
    error: keyed('error', 'Error', text),
    details,
  }),
};
