import { amount, loose, signed, size, text, words, yesOrNo } from '../codecs.js';
import { at, details, keyed, required, shape, type ClassLayout } from '../layout.js';
import type { GeneralFacts, MemoryFacts, NumaFacts, SiteFacts, Variable } from '../model.js';
import { wallClock } from '../times.js';

export const general: ClassLayout = {
  keyed: '',
  shape: shape<GeneralFacts>({
    hostName: keyed('hostname', 'Host name', text),
    hostAliases: keyed('hostaliases', 'Host aliases', words),
    hostAddresses: keyed('hostaddrs', 'Host addresses', words),
    hostId: keyed('hostid', 'Host ID', text),
    maker: keyed('man', 'Manufacturer', text),
    model: keyed('model', 'Model', text),
    serial: keyed('serial', 'Serial number', text),
    firmwareKind: keyed('romkind', 'Firmware kind', text),
    firmwareVendor: keyed('romvendor', 'Firmware vendor', text),
    firmwareVersion: keyed('romver', 'Firmware version', text),
    firmwareDate: keyed('romdate', 'Firmware date', text),
    isSecureBoot: keyed('secureboot', 'Secure Boot', yesOrNo),
    hypervisor: keyed('hypervisor', 'Hypervisor', text),
    container: keyed('container', 'Container', text),
    cpuModel: keyed('cpu', 'CPU type', text),
    cpuSockets: keyed('numsockets', 'CPU sockets', amount),
    cpuCores: keyed('numcores', 'CPU cores', amount),
    cpuCount: keyed('numcpu', 'Number of CPUs', amount),
    architecture: keyed('arch', 'Architecture', text),
    kernelArchitecture: keyed('karch', 'Kernel architecture', text),
    memoryBytes: keyed('memory', 'Main memory', size),
    virtualMemoryBytes: keyed('virtmem', 'Virtual memory', loose(size)),
    osName: keyed('osname', 'OS name', text),
    osVersion: keyed('osvers', 'OS version', text),
    kernelVersion: keyed('kernver', 'Kernel version', text),
    distribution: keyed('osdist', 'Distribution', text),
    distributionId: keyed('distid', 'Distribution ID', text),
    distributionName: keyed('distname', 'Distribution name', text),
    distributionVersion: keyed('distvers', 'Distribution version', text),
    cLibrary: keyed('libc', 'C library', text),
    initSystem: keyed('init', 'Init system', text),
    bootTime: keyed('boottime', 'Boot time', wallClock),
    currentTime: keyed('currenttime', 'Current time', wallClock),
    utcOffsetSeconds: keyed('utcoffset', 'Seconds ahead of UTC', signed),
    details,
  }),
};

export const memory: ClassLayout = {
  head: '',
  shape: shape<MemoryFacts>({ name: required(2, text), sizeBytes: at(3, size), pages: at(4, amount) }),
};

export const numa: ClassLayout = {
  head: '',
  names: ['node'],
  shape: shape<NumaFacts>({
    node: required(2, amount),
    cpus: at(3, text),
    sizeBytes: at(4, size),
    freeBytes: at(5, size),
  }),
};

export const variables: ClassLayout = {
  head: '',
  shape: shape<Variable>({ name: required(2, text), label: at(3, text), value: at(4, text, { isLast: true }) }),
};

export const siteinfo: ClassLayout = {
  head: 'name',
  keyed: 'prop',
  names: ['name', 'variable'],
  shape: shape<SiteFacts>({
    name: required(2, text),
    variable: keyed('Var', 'Variable', text),
    description: keyed('Desc', 'Description', text),
    value: keyed('Value', 'Value', text),
  }),
};
