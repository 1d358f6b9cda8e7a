import { withDeadline } from '../../host/deadline.js';
import { errorCode } from '../../host/errors.js';
import { errorMessage } from '../../text/quote.js';
import { NAME, VERSION } from '../../version.js';
import type { Batch } from '../batch.js';
import type { Channel, ChannelOptions } from './channel.js';
import type { Headers } from './headers.js';
import type { Outcome } from './reply.js';
import { withoutSecrets } from './secrets.js';
import type { TlsFiles } from './tls.js';

export interface ConnectionOptions extends Omit<ChannelOptions, 'tls'> {
  readonly isGrpc: boolean;
  readonly headers: () => Promise<Headers>;
  readonly tls: () => Promise<TlsFiles>;
}

/** Sends one request at a time, with the latest headers and certificates. Only the chosen protocol's code is loaded. */
export class Connection {
  private open: { readonly channel: Promise<Channel>; readonly tls: TlsFiles } | undefined;

  constructor(private readonly options: ConnectionOptions) {}

  /** Loads the protocol's client, and connects to nothing. */
  load(): Promise<{ openChannel: (options: ChannelOptions) => Channel | Promise<Channel> }> {
    return this.options.isGrpc ? import('./grpc.js') : import('./http.js');
  }

  /** Never rejects. What the outcome says is free of credentials. */
  async send(batch: Batch): Promise<Outcome> {
    const [headers, tls] = await Promise.all([this.options.headers(), this.options.tls()]);
    const outcome = await this.sendInTime(batch, headers, tls).catch((error: unknown): Outcome => {
      this.close();
      return { kind: 'retry', problem: errorMessage(error).trim() || (errorCode(error) ?? 'the connection failed') };
    });
    if (outcome.problem === undefined) return outcome;
    return {
      ...outcome,
      problem: withoutSecrets(outcome.problem, headers, [this.options.endpoint, this.options.proxy]),
    };
  }

  /** Ends a request that is under way. The next one connects again. */
  close(): void {
    this.open?.channel.then((channel) => channel.close()).catch(() => undefined);
    this.open = undefined;
  }

  /** One deadline from the look-up to the last byte. A client's own each cover one step, and a trickle defeats them. */
  private async sendInTime(batch: Batch, headers: Headers, tls: TlsFiles): Promise<Outcome> {
    const { timeoutMillis } = this.options;
    if (this.open?.tls !== tls) this.close();
    this.open ??= { channel: this.openChannel(tls), tls };
    const sending = (await this.open.channel).send(batch, { 'user-agent': `${NAME}/${VERSION}`, ...headers });
    return withDeadline(sending, timeoutMillis, () => {
      throw new Error(`no reply within ${timeoutMillis} ms`);
    });
  }

  private async openChannel(tls: TlsFiles): Promise<Channel> {
    const { openChannel } = await this.load();
    return openChannel({ ...this.options, tls });
  }
}
