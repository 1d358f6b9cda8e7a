// Certificates and keys are checked here, because OpenSSL passes over a damaged authority without a word.
import type { KeyObject, X509Certificate } from 'node:crypto';

const CERTIFICATE = /-----BEGIN CERTIFICATE-----([^-]*)(-----END CERTIFICATE-----)?/g;

/** OpenSSL's trust settings, in DER: "an anchor for client authentication". */
const CLIENT_AUTH_TRUST = Buffer.from('300c300a06082b06010505070302', 'hex');

export function parseCertificates(pem: string): [X509Certificate, ...X509Certificate[]] {
  const crypto = process.getBuiltinModule('node:crypto');
  const [first, ...others] = [...pem.matchAll(CERTIFICATE)].map(([, base64 = '', end], index) => {
    try {
      return new crypto.X509Certificate(Buffer.from(end === undefined ? '' : base64, 'base64'));
    } catch (error) {
      throw new Error(`certificate ${index + 1} is damaged or cut short`, { cause: error });
    }
  });
  if (first === undefined) throw new Error('found no certificate in PEM form');
  return [first, ...others];
}

/** Returns the key as clean PEM. */
export function checkPrivateKey(pem: string, certificate: X509Certificate): string {
  if (/-----BEGIN ENCRYPTED|^Proc-Type: 4,ENCRYPTED/m.test(pem)) throw new Error('the key has a passphrase; remove it');
  let key: KeyObject;
  try {
    key = process.getBuiltinModule('node:crypto').createPrivateKey(pem.replace(/^[ \t]+/gm, ''));
  } catch (error) {
    throw new Error('found no private key in PEM form', { cause: error });
  }
  if (!certificate.checkPrivateKey(key)) throw new Error('the key does not belong to the certificate');
  return key.export({ type: 'pkcs8', format: 'pem' }).toString();
}

/** Go trusts every certificate that it is given. OpenSSL trusts an intermediate authority only when it is marked so. */
export function trustedForClients({ raw }: X509Certificate): string {
  const lines = Buffer.concat([raw, CLIENT_AUTH_TRUST])
    .toString('base64')
    .replace(/.{1,64}/g, '$&\n');
  return `-----BEGIN TRUSTED CERTIFICATE-----\n${lines}-----END TRUSTED CERTIFICATE-----\n`;
}
