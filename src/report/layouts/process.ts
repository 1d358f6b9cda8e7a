import { amount, signed, text, yesOrNo } from '../codecs.js';
import { at, keyed, many, required, shape, type ClassLayout } from '../layout.js';
import type { ProcessFacts } from '../model.js';

type Part<Name extends 'threads' | 'regions' | 'numaNodes' | 'openFiles'> = NonNullable<ProcessFacts[Name]>[number];

const thread = shape<Part<'threads'>>({
  id: at(3, amount),
  name: at(4, text),
  state: at(5, text),
  userSeconds: at(6, amount),
  systemSeconds: at(7, amount),
  cpu: at(8, amount),
});

const region = shape<Part<'regions'>>({
  startAddress: at(3, text),
  sizeBytes: at(4, amount),
  permissions: at(5, text),
  offsetBytes: at(6, amount),
  path: at(7, text),
});

const node = shape<Part<'numaNodes'>>({ node: at(3, amount), pages: at(4, amount), sizeBytes: at(5, amount) });

const openFile = shape<Part<'openFiles'>>({
  descriptor: at(3, amount),
  target: at(4, text),
  offsetBytes: at(5, amount),
});

export const processes: ClassLayout = {
  head: 'name',
  keyed: 'prop',
  names: ['pid', 'name'],
  shape: shape<ProcessFacts>({
    pid: required(2, amount),
    name: at(3, text),
    parentPid: at(4, amount),
    state: at(5, text),
    isKernelThread: at(6, yesOrNo),
    userId: at(7, amount),
    userName: at(8, text),
    executable: at(9, text),
    priority: at(10, signed),
    nice: at(11, signed),
    threadCount: at(12, amount),
    startTimeSeconds: at(13, amount),
    userSeconds: at(14, amount),
    systemSeconds: at(15, amount),
    minorFaults: at(16, amount),
    majorFaults: at(17, amount),
    virtualBytes: at(18, amount),
    residentBytes: at(19, amount),
    swappedBytes: at(20, amount),
    readBytes: at(21, amount),
    writtenBytes: at(22, amount),
    openDescriptors: at(23, amount),
    descriptorLimit: at(24, amount),
    commandLine: keyed('cmdline', 'Command line', text),
    threads: many('thread', thread),
    regions: many('region', region),
    numaNodes: many('node', node),
    openFiles: many('file', openFile),
  }),
};
