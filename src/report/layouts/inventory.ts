import { amount, choice, commas, keyword, loose, orWord, paragraphs, text, yesOrNo, type Codec } from '../codecs.js';
import { at, described, details, keyed, many, required, shape, type ClassLayout } from '../layout.js';
import type { LicenceFacts, PackageFacts, PackageFileFacts, PrinterFacts } from '../model.js';
import { firstDay, lastDay } from '../times.js';

export const printer: ClassLayout = {
  head: 'name',
  keyed: 'desc',
  shape: shape<PrinterFacts>(
    {
      name: required(2, text),
      aliases: at(3, commas),
      description: at(4, text),
      vendor: at(5, text),
      model: at(6, text),
      protocol: at(7, keyword),
      deviceUri: at(8, text),
      server: at(9, text),
      remoteQueue: at(10, text),
      location: described('Location', text),
      isDefault: described('Default', yesOrNo),
      isStopped: described('Stopped', yesOrNo),
      isAccepting: described('Accepting jobs', yesOrNo),
      details,
    },
    { width: 14 },
  ),
};

const nodeOrFloat: Codec<boolean> = {
  schema: yesOrNo.schema,
  write: (isNodeLocked) => (isNodeLocked ? 'node' : 'float'),
  read: (type) => (/^(node|float)/i.test(type) ? /^node/i.test(type) : undefined),
};

export const license: ClassLayout = {
  head: 'name',
  keyed: 'prop',
  secrets: ['key'],
  shape: shape<LicenceFacts>({
    name: required(2, text),
    vendor: keyed('vendor', 'Vendor', text),
    version: keyed('softver', 'Software version', text),
    seats: keyed('seats', 'Seats', orWord(amount, 'uncounted')),
    isNodeLocked: keyed('type', 'Type', nodeOrFloat),
    issuer: keyed('issuer', 'Issuer', text),
    hostId: keyed('hostid', 'Host ID', text),
    serial: keyed('serial', 'Serial number', text),
    issuedAtSeconds: keyed('issuedate', 'Issued', firstDay),
    startsAtSeconds: keyed('startdate', 'Starts', firstDay),
    expiresAtSeconds: keyed('expiredate', 'Expires', orWord(lastDay, 'permanent')),
    details,
  }),
};

const fileType = choice({
  file: 'File',
  directory: 'Directory',
  'hard-link': 'Hard-Link',
  symlink: 'Symbolic-Link',
  'character-device': 'Character-Device',
  'block-device': 'Block-Device',
});

const file = shape<PackageFileFacts>(
  {
    type: at(3, fileType),
    path: required(4, text),
    linkTarget: at(5, text),
    sizeBytes: at(6, amount),
    md5: at(7, text),
  },
  { width: 10 },
);

export const software: ClassLayout = {
  head: 'name',
  keyed: 'desc',
  shape: shape<PackageFacts>(
    {
      name: required(2, text),
      version: at(5, text),
      revision: at(6, text),
      summary: at(7, text),
      url: at(8, text),
      licence: at(9, text),
      category: at(10, text),
      architecture: at(14, text),
      installedAtSeconds: at(16, loose(amount)),
      builtAtSeconds: at(17, loose(amount)),
      sizeBytes: at(20, loose(amount)),
      vendor: at(21, text),
      description: at(28, paragraphs),
      dependencies: at(32, commas),
      manager: described('Package manager', text),
      details,
      files: many('file', file),
    },
    { width: 33, derive: () => (each) => ({ 3: 'pkg', 4: each.name }) },
  ),
};
