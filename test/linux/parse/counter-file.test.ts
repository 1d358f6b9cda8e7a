import fc from 'fast-check';
import { expect, test } from 'vitest';
import { counterFile, selectCounters } from '../../../src/linux/parse/counter-file.js';
import { parseNamedNumber, rowParser } from '../../../src/linux/parse/table.js';

test('gives what parsing each text afresh gives, whatever came before it', () => {
  const line = fc.tuple(fc.constantFrom('a', 'b2'), fc.constantFrom(' 0', ' 71', '\t-3', ' 1.5', ' x', '#', ' 1 2'));
  const text = fc.array(line, { maxLength: 2 }).map((rows) => rows.map((row) => `${row.join('')}\n`).join(''));
  const parse = rowParser(parseNamedNumber);
  fc.assert(
    fc.property(fc.array(text, { maxLength: 30, size: 'max' }), (texts) => {
      const [parser, select] = [counterFile(parse), selectCounters(() => true)];
      for (const each of texts) {
        const [faults, expectedFaults]: string[][] = [[], []];
        const counters = select(parser(each, (problem) => faults?.push(problem)));
        expect([counters, faults]).toEqual([parse(each, (problem) => expectedFaults?.push(problem)), expectedFaults]);
      }
    }),
  );
});
