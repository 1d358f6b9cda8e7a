// The files that `npm run package` makes. SYSINFO_RELEASE names another folder of them, such as an earlier release's.
import { join } from 'node:path';
import { VERSION } from '../../src/version.js';
import { CHECKOUT } from './processes.js';

export const RELEASE = process.env.SYSINFO_RELEASE ?? join(CHECKOUT, 'release');

type Arch = 'amd64' | 'arm64';

export const releaseFile = {
  archive: (arch: Arch) => `${RELEASE}/sysinfo-exporter-${VERSION}.linux-${arch}.tar.gz`,
  deb: (arch: Arch) => `${RELEASE}/sysinfo-exporter_${VERSION}_${arch}.deb`,
  rpm: (arch: Arch) => `${RELEASE}/sysinfo-exporter-${VERSION}-1.${arch === 'amd64' ? 'x86_64' : 'aarch64'}.rpm`,
  image: (arch: Arch) => `${RELEASE}/sysinfo-exporter-${VERSION}.linux-${arch}.oci.tar`,
  chart: () => `${RELEASE}/sysinfo-exporter-${VERSION}.tgz`,
};
