import { isIPv6, SocketAddress, type Socket } from 'node:net';
import type { Server, TLSSocket } from 'node:tls';
import { errorCode } from '../../host/errors.js';
import type { ClientPolicy, TlsConfig } from './tls-config.js';

export interface HandshakeListener {
  accept(stream: TLSSocket): void;
  refuse(problem: string): void;
}

/** Runs the server's side of TLS under one config. No session is resumed under another. */
export class Handshaker {
  private readonly server: Server;
  private readonly listeners = new WeakMap<Socket, HandshakeListener>();

  constructor({ options, clients }: TlsConfig) {
    this.server = process.getBuiltinModule('node:tls').createServer(options, (stream) => {
      stream.disableRenegotiation();
      const problem = clientProblem(stream, clients);
      if (problem === undefined) return this.listenerOf(stream)?.accept(stream);
      this.refuse(stream, problem);
    });
    this.server.on('tlsClientError', (error, stream) => {
      this.refuse(stream, verificationProblem(stream) ?? errorCode(error) ?? error.message);
    });
  }

  /** A client that fails is disconnected. */
  start(socket: Socket, listener: HandshakeListener): void {
    this.listeners.set(socket, listener);
    this.server.emit('connection', socket);
  }

  private refuse(stream: TLSSocket, problem: string): void {
    // A check of the port connects and leaves, which is no failure.
    if (problem !== 'ECONNRESET') this.listenerOf(stream)?.refuse(problem);
    stream.destroy();
  }

  /** Node has no public way from a TLS stream to the socket under it. */
  private listenerOf(stream: TLSSocket): HandshakeListener | undefined {
    return this.listeners.get((stream as TLSSocket & { readonly _parent: Socket })._parent);
  }
}

/** Whatever Node's types say, the property is a code such as CERT_HAS_EXPIRED, or null. */
function verificationProblem({ authorizationError }: { readonly authorizationError: unknown }): string | undefined {
  return typeof authorizationError === 'string' ? `client certificate: ${authorizationError}` : undefined;
}

function clientProblem(stream: TLSSocket, { isRequired, isVerified, allowedNames }: ClientPolicy): string | undefined {
  const certificate = stream.getPeerX509Certificate();
  if (certificate === undefined) return isRequired || allowedNames !== undefined ? 'no client certificate' : undefined;
  if (isVerified && !stream.authorized) return verificationProblem(stream) ?? 'client certificate: not verified';
  if (allowedNames === undefined) return undefined;
  const isAllowed = alternativeNames(certificate.subjectAltName ?? '').some((name) => allowedNames.includes(name));
  return isAllowed ? undefined : 'client certificate: none of its names is in client_allowed_sans';
}

/** Node writes a name with special characters as a JSON string in which commas are escaped too. */
function alternativeNames(text: string): string[] {
  return text.split(', ').flatMap((entry) => {
    const [, kind, value] = /^(DNS|IP Address|URI|email):(.*)$/s.exec(entry) ?? [];
    if (value === undefined) return [];
    if (kind === 'IP Address' && isIPv6(value)) return new SocketAddress({ address: value, family: 'ipv6' }).address;
    return value.startsWith('"') ? (JSON.parse(value) as string) : value;
  });
}
