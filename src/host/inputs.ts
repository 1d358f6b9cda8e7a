/** Comparing gives the event loop no turn. Work that reads more files than this is simply done again. */
const MAX_FILES = 2000;

/**
 * All that a piece of work learned from the host. Where every part of it reads the same again, doing the work again
 * would give the same result.
 */
export class Inputs {
  private readonly paths: string[] = [];
  private readonly texts: (string | undefined)[] = [];
  private readonly checks: (() => boolean)[] = [];
  private validUntilMillis = Infinity;
  /** Work that shows no input at all has one that is not recorded, such as the clock. */
  private state: 'none' | 'recorded' | 'unrepeatable' = 'none';

  addFile(path: string, text: string | undefined): void {
    if (this.paths.length === MAX_FILES) this.addUnrepeatable();
    if (!this.note()) return;
    this.paths.push(path);
    this.texts.push(text);
  }

  addCheck(isStillSo: () => boolean): void {
    if (this.note()) this.checks.push(isStillSo);
  }

  /** Something that is not looked at again before this time, on the monotonic clock. */
  addExpiry(atMillis: number): void {
    if (this.note()) this.validUntilMillis = Math.min(this.validUntilMillis, atMillis);
  }

  /** Something that holds until a device comes or goes, which ends all reuse anyway. */
  addDeviceEvents(): void {
    this.note();
  }

  /** Something that is as dear to compare as to read, or that cannot be compared. */
  addUnrepeatable(): void {
    this.state = 'unrepeatable';
  }

  addAll(other: Inputs): void {
    if (other.state !== 'recorded') this.addUnrepeatable();
    this.addExpiry(other.validUntilMillis);
    other.paths.forEach((path, index) => this.addFile(path, other.texts[index]));
    for (const check of other.checks) this.addCheck(check);
  }

  areUnchanged(nowMillis: number, reader: { read(path: string): string | undefined }): boolean {
    if (this.state !== 'recorded' || nowMillis >= this.validUntilMillis) return false;
    const { paths, texts, checks } = this;
    for (let index = 0; index < paths.length; index++)
      if (reader.read(paths[index] ?? '') !== texts[index]) return false;
    return checks.length === 0 || checks.every((isStillSo) => isStillSo());
  }

  private note(): boolean {
    if (this.state === 'none') this.state = 'recorded';
    return this.state === 'recorded';
  }
}
