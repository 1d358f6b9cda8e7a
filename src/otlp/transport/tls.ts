import type { ReadFile } from '../../files/followed-files.js';
import type { Logger } from '../../log/logger.js';
import { errorMessage } from '../../text/quote.js';
import { reloading } from './reloading.js';

/** Paths, or the PEM text at them. */
export type TlsFiles = Readonly<Record<'ca' | 'cert' | 'key', string | undefined>>;

const MAX_PEM_BYTES = 2 ** 20;
const CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

/** Gives the same object until a file changes, as it does when certificates are renewed. */
export function tlsSource(paths: TlsFiles, logger: Logger): () => Promise<TlsFiles> {
  if ((paths.cert === undefined) !== (paths.key === undefined)) {
    throw new Error('a client certificate for OTLP and its key must be given together');
  }
  return reloading((read) => readTlsFiles(paths, read), MAX_PEM_BYTES, logger);
}

function readTlsFiles(paths: TlsFiles, read: ReadFile): TlsFiles {
  const ca = paths.ca === undefined ? undefined : readCertificates(paths.ca, read);
  if (paths.cert === undefined || paths.key === undefined) return { ca, cert: undefined, key: undefined };
  const pair = { cert: readCertificates(paths.cert, read), key: read(paths.key) };
  try {
    process.getBuiltinModule('node:tls').createSecureContext(pair);
  } catch (error) {
    throw new Error(`${paths.key}: not an unencrypted PEM key for ${paths.cert}: ${errorMessage(error)}`, {
      cause: error,
    });
  }
  return { ca, ...pair };
}

/** Node skips a certificate that it cannot read without a word, and every request would then fail. */
function readCertificates(path: string, read: ReadFile): string {
  const { X509Certificate } = process.getBuiltinModule('node:crypto');
  const certificates = read(path).match(CERTIFICATE) ?? [];
  if (certificates.length === 0) throw new Error(`${path}: holds no PEM certificate`);
  try {
    return certificates.map((pem) => new X509Certificate(pem).toString()).join('');
  } catch (error) {
    throw new Error(`${path}: holds a damaged certificate`, { cause: error });
  }
}
