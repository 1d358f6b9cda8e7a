import { connect, type Socket } from 'node:net';
import { withDeadline } from '../host/deadline.js';
import { describeError } from '../host/errors.js';
import { normalClassName } from '../report/classes.js';
import { MAX_LINE_LENGTH, type Limits } from '../report/limits.js';
import { quote } from '../text/quote.js';
import { formatSspAddress, type SspAddress } from './address.js';
import type { Login } from './login.js';
import { decodeLines, listItems, parseStatus, readLines, type Status } from './protocol.js';

export interface SspRequest {
  readonly address: SspAddress;
  readonly login: Login | undefined;
  /** Those that the server does not list are not asked for. */
  readonly classes: readonly string[];
  /** For the whole exchange, however steadily the server sends. */
  readonly timeoutMillis: number;
  readonly limits: Limits;
}

/** The text of a host's report. The error names the server and the cause. */
export async function fetchReportText({ address, login, classes, timeoutMillis, limits }: SspRequest): Promise<string> {
  const socket = connect(address);
  // Errors reach the caller through the reads.
  socket.on('error', () => undefined);
  const converse = async (): Promise<string> => {
    const conversation = new Conversation(socket, login, limits);
    await conversation.enter();
    return conversation.send(await conversation.offered(classes));
  };
  try {
    return await withDeadline(converse(), timeoutMillis, () => {
      throw new Error(`no complete report within ${Math.round(timeoutMillis)} ms`);
    });
  } catch (error) {
    throw new Error(`${formatSspAddress(address)}: ${describeError(error)}`, { cause: error });
  } finally {
    socket.destroy();
  }
}

class Conversation {
  private readonly lines: AsyncGenerator<string, undefined>;
  private receivedBytes = 0;
  private receivedLines = 0;

  constructor(
    private readonly socket: Socket,
    private readonly login: Login | undefined,
    private readonly limits: Limits,
  ) {
    this.lines = readLines(socket, MAX_LINE_LENGTH);
  }

  /** The password is sent only to a server that asks for it. */
  async enter(): Promise<void> {
    if ((await this.status('OK', 'AUTHREQ')).code === 'OK') return;
    if (this.login === undefined) throw new Error('the server wants a login, and none is configured');
    this.socket.write(`AUTH PASSWORD ${this.login.username} ${this.login.password}\n`);
    await this.status('OK');
  }

  /** The wanted classes that the server has, in its own spelling. */
  async offered(wanted: readonly string[]): Promise<string[]> {
    this.socket.write('CLASSLIST\n');
    const { text } = await this.status('OK');
    const classes = listItems(text).filter((name) => wanted.includes(normalClassName(name)));
    if (classes.length === 0) throw new Error(`the server has none of these classes, only ${this.shown(text)}`);
    return classes;
  }

  /**
   * The manuals do not say how the records are framed. Saying goodbye as soon as they begin gives them an end on
   * any server, and where they are framed, only `* OK` shows that they are complete.
   */
  async send(classes: readonly string[]): Promise<string> {
    this.socket.write(`SEND ${classes.join(',')}\n`);
    let line = await this.line();
    this.socket.write('BYE\n');
    const isFramed = parseStatus(line)?.code === 'START';
    if (isFramed) line = await this.line();
    const records: string[] = [];
    for (; ; line = await this.line()) {
      const status = parseStatus(line);
      if (status === undefined) records.push(line);
      else if (status.code !== 'OK' && (isFramed || status.code !== 'BYE')) throw this.refusal(line);
      else if (status.isLast && (isFramed || records.length > 0 || status.code === 'BYE')) break;
    }
    // Each with its line end: a last record without one is taken for cut short.
    return decodeLines(records.map((record) => `${record}\n`).join(''));
  }

  /** The last line of a reply, all of whose lines must have one of the `expected` codes. */
  private async status(...expected: readonly string[]): Promise<Status> {
    for (;;) {
      const line = await this.line();
      const status = parseStatus(line);
      if (status === undefined || !expected.includes(status.code)) throw this.refusal(line);
      if (status.isLast) return status;
    }
  }

  private async line(): Promise<string> {
    const { value: line } = await this.lines.next();
    if (line === undefined) throw new Error('the server closed the connection before the report was complete');
    const { maxBytes, maxLines } = this.limits;
    this.receivedBytes += line.length + 1;
    if (this.receivedBytes > maxBytes) throw new Error(`larger than the limit of ${maxBytes} bytes`);
    if (++this.receivedLines > maxLines) throw new Error(`more than the limit of ${maxLines} lines`);
    return line;
  }

  private refusal(line: string): Error {
    return new Error(`the server answered ${this.shown(line)}`);
  }

  /** A server may repeat the command that it refuses. */
  private shown(line: string): string {
    const text = decodeLines(line);
    return quote(this.login === undefined ? text : text.replaceAll(this.login.password, '***'));
  }
}
