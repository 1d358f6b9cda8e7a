// A Debian system with three packages and a printer.
import { lines, type Tree } from '../tree.js';

const installed = (name: string, version: string) =>
  lines(
    `Package: ${name}`,
    'Status: install ok installed',
    'Installed-Size: 2048',
    'Architecture: amd64',
    `Version: ${version}`,
    'Depends: base-files (>= 12), debianutils | busybox',
    `Description: the package ${name}`,
    ' It has a second line.',
    '',
  );

export const SOFTWARE: Tree = {
  '/etc/os-release': lines(
    'PRETTY_NAME="Debian GNU/Linux 13 (trixie)"',
    'NAME="Debian GNU/Linux"',
    'VERSION_ID="13"',
    'VERSION="13 (trixie)"',
    'VERSION_CODENAME=trixie',
    'ID=debian',
    'SUPPORT_END=2030-06-30',
  ),
  '/etc/hostname': lines('sample'),
  '/etc/hosts': lines('127.0.0.1\tlocalhost', '198.51.100.10\tsample.rack.example sample'),
  '/etc/machine-id': lines('3f9a1c7e5b2d4086a1b3c5d7e9f02468'),
  '/etc/passwd': lines('root:x:0:0:root:/root:/bin/bash', 'www-data:x:33:33:www-data:/var/www:/usr/sbin/nologin'),
  '/run/systemd/system/': '',
  '/lib/x86_64-linux-gnu/libc.so.6': '\x7fELF\0GNU C Library (Debian GLIBC 2.41-12) stable release version 2.41.\n\0',
  '/var/lib/dpkg/status':
    installed('bash', '5.2.37-2') + installed('libc6', '2.41-12') + installed('openssl', '3.5.1-1'),
  '/var/lib/dpkg/info/bash.list': lines('/.', '/usr', '/usr/bin', '/usr/bin/bash'),
  '/var/lib/dpkg/info/bash.md5sums': lines('0123456789abcdef0123456789abcdef  usr/bin/bash'),
  '/etc/cups/printers.conf': lines(
    '<DefaultPrinter office>',
    'Info The office printer',
    'Location Second floor',
    'MakeModel Acme Laser 40',
    'DeviceURI ipp://print.example:631/printers/office',
    'State Idle',
    'Accepting Yes',
    '</DefaultPrinter>',
  ),
};
