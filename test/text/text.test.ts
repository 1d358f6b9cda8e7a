import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { bytesToText, textToBytes, wellFormed } from '../../src/text/bytes.js';
import { decodeSavedText } from '../../src/text/decode.js';
import { escapeControls, quote } from '../../src/text/quote.js';
import { nearestSpelling } from '../../src/text/spelling.js';
import { humanBytes, humanDuration } from '../../src/text/units.js';

describe('kernel bytes', () => {
  test('survive the trip through text, whatever they are', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 40 }), (array) => {
        expect(textToBytes(bytesToText(Buffer.from(array)))).toEqual(Buffer.from(array));
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  test.each([
    ['41c087', 'A\ufffd'],
    ['636166e9', 'caf\ufffd'],
    ['e282', '\ufffd'],
    ['e282ace9f09f9880', '€\ufffd😀'],
    ['efbfbd41', '\ufffdA'],
  ])('%s is shown as %s', (hex, shown) => {
    expect(wellFormed(bytesToText(Buffer.from(hex, 'hex')))).toBe(shown);
  });
});

describe('a saved file', () => {
  const text = 'rack: Zürich €5\nowner: ops\n';
  const utf16 = (content: string) => Buffer.from(content, 'utf16le');
  const utf32 = (content: string) => Buffer.from(new Uint32Array([...content].map((c) => c.codePointAt(0)!)).buffer);

  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['CR, CRLF and LF mixed', Buffer.from(text.replace('\n', '\r\n').replace(/\n$/, '\r'))],
    ['CR alone', Buffer.from(text.replaceAll('\n', '\r'))],
    ['UTF-16LE with a mark', utf16(`\ufeff${text}`)],
    ['UTF-16LE', utf16(text)],
    ['UTF-16BE with a mark', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16BE', utf16(text).swap16()],
    ['UTF-32LE with a mark', utf32(`\ufeff${text}`)],
    ['UTF-32BE', utf32(text).swap32()],
    ['UTF-8 with one stray byte', Buffer.concat([Buffer.from('rack: Z'), Buffer.of(0xfc), Buffer.from(text.slice(8))])],
    ['Windows-1252', Buffer.from(text.replace('€', '\x80'), 'latin1')],
  ])('reads the same in %s', (_, bytes) => {
    expect(decodeSavedText(bytes)).toBe(text);
  });

  function warnings() {
    const warn = vi.spyOn(process, 'emitWarning').mockReturnValue();
    onTestFinished(() => warn.mockRestore());
    return warn.mock.calls;
  }

  test.each([
    ['Windows-1251', 'cceef1eae2e0'],
    ['Shift JIS', '938c8b9e'],
    ['GBK', 'b1b1bea9'],
    ['Windows-1252', '4bf66c6e'],
  ])('in %s gets one warning, with its name and line and none of its text', (name, hex) => {
    const seen = warnings();
    const bytes = Buffer.concat([Buffer.from('# Sites\r\n\r\ncity: '), Buffer.from(hex, 'hex')]);
    for (let reading = 0; reading < 2; reading++) decodeSavedText(bytes, name);
    expect(seen).toEqual([
      [`${name}:3: not UTF-8, so read as Windows-1252, which garbles other code pages; save it as UTF-8`],
    ]);
  });

  test('in Unicode gets no warning', () => {
    const seen = warnings();
    for (const bytes of [Buffer.from(text), utf16(text), utf32(text)]) decodeSavedText(bytes, 'unicode.yml');
    expect(seen).toEqual([]);
  });

  test('may be empty', () => {
    expect(decodeSavedText(Buffer.alloc(0))).toBe('');
  });
});

test('control characters are spelled out, and long quotes are cut', () => {
  expect(escapeControls('a\x1b[2J\n\u009b\u202eb')).toBe('a\\u001b[2J\\u000a\\u009b\\u202eb');
  expect(quote('x'.repeat(500))).toBe(`"${'x'.repeat(120)}..."`);
});

test('a suggestion is made only where it is close', () => {
  const names = ['web.listen-address', 'log.level', 'log.format'];
  expect(nearestSpelling('web.listen-adress', names)).toBe('web.listen-address');
  expect(nearestSpelling('level', names)).toBe('log.level');
  expect(nearestSpelling('banana', names)).toBeUndefined();
});

test('sizes and durations are given as people read them', () => {
  expect([0, 1023, 1024, 1536, 252 * 2 ** 30].map(humanBytes)).toEqual([
    '0 B',
    '1023 B',
    '1 KiB',
    '1.5 KiB',
    '252 GiB',
  ]);
  expect([5, 302, 7260, 3 * 86_400 + 4 * 3600].map(humanDuration)).toEqual([
    '5 s',
    '5 min 2 s',
    '2 h 1 min',
    '3 d 4 h',
  ]);
});
