import { amount, choice, loose, text, yesOrNo } from '../codecs.js';
import { at, details, keyed, required, shape, type ClassLayout } from '../layout.js';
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
const SLICE_NAME_AT = 5;

export const partition: ClassLayout = {
  head: 'name',
  names: ['name', 'path', 'disk', 'mountPoint'],
  shape: shape<PartitionFacts>(
    {
      path: at(2, text),
      name: at(3, text),
      disk: at(4, text),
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
    },
    {
      width: WIDTH,
      derive:
        () =>
        ({ sizeBytes = NaN, sectorBytes = NaN, firstSector = NaN }) => {
          const whole = (count: number): number | undefined =>
            Number.isInteger(count) && count >= 0 ? count : undefined;
          return { 17: whole(firstSector + sizeBytes / sectorBytes - 1), 18: whole(sizeBytes / sectorBytes) };
        },
    },
  ),
  // Today's record with a field appended is as long as the old one, but has its usage and its size in place.
  upgrade(fields) {
    const isInPlace = usage.read(fields[10]?.trim() ?? '') ?? amount.read(fields[13]?.trim() ?? '');
    return fields.length > WIDTH && isInPlace === undefined ? fields.toSpliced(SLICE_NAME_AT, 1) : fields;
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
