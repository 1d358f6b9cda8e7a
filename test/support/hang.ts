import { onTestFinished, vi } from 'vitest';
import { Host } from '../../src/host/host.js';

const HANGS = 'hangs\n';

/** The content for a file whose slow read does not return until the test ends. */
export function hangingFile(): string {
  let release = (): void => undefined;
  const released = new Promise<undefined>((resolve) => (release = () => resolve(undefined)));
  const { callSlow } = Host.prototype;
  const spy = vi.spyOn(Host.prototype, 'callSlow').mockImplementation(function (this: Host, path) {
    const text = this.read(path);
    return callSlow.call(this, path, async () => (text === HANGS ? released : text));
  });
  onTestFinished(() => {
    spy.mockRestore();
    release();
  });
  return HANGS;
}
