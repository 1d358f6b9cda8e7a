import { licencePaths, MAX_LICENCE_FILE_BYTES } from '../../collectors/system/licences.js';
import type { Settings } from '../../config/settings.js';
import type { Licence } from '../../facts/licence.js';
import { describeError } from '../../host/errors.js';
import type { Host } from '../../host/host.js';
import { honouredLicences, parseLicenceFile, type LicenceFile } from '../../linux/system/flexlm.js';
import type { LicenceFacts } from '../model.js';

export type ReadFile = (path: string, maxBytes: number) => string | Promise<string>;

/** A file that is bad costs only itself. */
export async function gatherLicences(host: Host, settings: Settings, readFile: ReadFile): Promise<LicenceFacts[]> {
  async function parsed(path: string): Promise<LicenceFile[]> {
    try {
      return [parseLicenceFile(await readFile(path, MAX_LICENCE_FILE_BYTES), path)];
    } catch (error) {
      host.fault(path, describeError(error));
      return [];
    }
  }
  return honouredLicences((await Promise.all(licencePaths(settings).map(parsed))).flat()).map(licenceFacts);
}

/** JSON has no Infinity. */
function licenceFacts({ feature, seats, expiresAtSeconds, ...rest }: Licence): LicenceFacts {
  return {
    name: feature,
    ...rest,
    seats: seats === Infinity ? 'uncounted' : seats,
    expiresAtSeconds: expiresAtSeconds === Infinity ? 'permanent' : expiresAtSeconds,
  };
}
