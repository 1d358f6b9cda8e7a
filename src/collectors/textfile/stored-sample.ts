import type { Labels, Sample } from '../../metrics/family.js';

/** As objects, many short labels take ten times the memory of their text, and one non-Latin letter doubles a value's. */
const MAX_UNPACKED_LENGTH = 100;

/** Its labels are parsed anew for each use. */
class PackedSample implements Sample {
  constructor(
    /** JSON in UTF-8, one character for each byte. */
    private readonly packed: string,
    readonly value: number,
    readonly suffix: Sample['suffix'],
  ) {}

  get labels(): Labels {
    return JSON.parse(Buffer.from(this.packed, 'latin1').toString()) as Labels;
  }
}

/** A sample to keep until its file changes. It takes little more memory than its line, and holds none of the file's text. */
export function storedSample(sample: Sample): { readonly sample: Sample; readonly labelsLength: number } {
  const json = JSON.stringify(sample.labels);
  const stored =
    json.length <= MAX_UNPACKED_LENGTH
      ? { ...sample, labels: JSON.parse(json) as Labels }
      : new PackedSample(Buffer.from(json).toString('latin1'), sample.value, sample.suffix);
  return { sample: stored, labelsLength: json.length };
}
