import { expect, test } from 'vitest';
import { printers } from '../../../src/collectors/system/printers.js';
import { readPrinters } from '../../../src/linux/system/cups.js';
import { collect } from '../../support/collect.js';
import { fakeHost, lines } from '../../support/fake-host.js';

const CONF = '/etc/cups/printers.conf';

test('gives each queue and its state', async () => {
  const text = lines(
    '# Written by cupsd',
    '<DefaultPrinter office>',
    'Location Room \\#2',
    'MakeModel Acme Laser',
    'DeviceURI ipp://print.example:631/printers/first',
    'StateTime 1700000000',
    'State Stopped',
    'Accepting Yes',
    '</DefaultPrinter>',
    '<Printer labels>',
    'DeviceURI usb://Acme/Label?serial=123',
    'State Idle',
    'Accepting No',
    '</Printer>',
  );
  expect((await collect(printers, { [CONF]: text }, ['--collector.printers'])).series).toEqual({
    'sysinfo_printer_info{location="Room #2",model="Acme Laser",printer="office",protocol="ipp",server="print.example"}': 1,
    'sysinfo_printer_info{printer="labels",protocol="usb"}': 1,
    'sysinfo_printer_stopped{printer="office"}': 1,
    'sysinfo_printer_stopped{printer="labels"}': 0,
    'sysinfo_printer_accepting_jobs{printer="office"}': 1,
    'sysinfo_printer_accepting_jobs{printer="labels"}': 0,
  });
});

test.each([
  ['smb://me:secret@server/queue', 'smb://server/queue'],
  ['smb://DOMAIN/me:secret/secret@secret@server/queue', 'smb://server/queue'],
  ['https://server/queue?token=secret', 'https://server/queue'],
  ['ipp://me:secret?secret@server/queue', 'ipp://'],
  ['ipp://server/queue?user=me@example&password=secret', 'ipp://'],
  ['beh:/1/3/5/smb://me:secret@server/queue', 'beh:/server/queue'],
])('keeps no credentials of %s', (uri, deviceUri) => {
  const queues = readPrinters(fakeHost({ [CONF]: lines('<Printer a>', `DeviceURI ${uri}`, '</Printer>') }).host);
  expect(queues).toMatchObject([{ deviceUri }]);
  expect(JSON.stringify(queues)).not.toContain('secret');
});

test.each([
  ['smb://OFFICE/server:445/queue', 'server', 'queue'],
  ['smb://server/queue', 'server', 'queue'],
  ['ipps://server/printers/queue', 'server', 'queue'],
  ['socket://[2001:db8::1]:9100', '[2001:db8::1]', undefined],
])('finds the server and queue of %s', (uri, server, remoteQueue) => {
  const queues = readPrinters(fakeHost({ [CONF]: lines('<Printer a>', `DeviceURI ${uri}`, '</Printer>') }).host);
  expect(queues).toMatchObject([{ server, remoteQueue }]);
});

test('a section that is not closed does not take the settings of the next', () => {
  const text = lines('<Printer a>', '<Printer b>', 'Location Hall', '</Printer>');
  expect(readPrinters(fakeHost({ [CONF]: text }).host)).toMatchObject([{ name: 'b', location: 'Hall' }]);
});
