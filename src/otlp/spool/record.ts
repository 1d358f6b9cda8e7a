// Version 1 of the spool's format: one file for each request. docs/otlp.md describes it.
import { crc32 } from 'node:zlib';
import type { Batch } from '../batch.js';
import type { Encoding } from '../endpoint.js';

const MAGIC = 'SYSQ';
const VERSION = 1;
const PROTOCOL_CODES: readonly Encoding[] = ['http/protobuf', 'http/json'];
const OFFSETS = { version: 4, protocol: 6, pointCount: 8, bodyLength: 12, body: 16 };
const CHECKSUM_BYTES = 4;

/** What a file's name says. With it the spool is sized, and a loss counted, without opening a file. */
export interface RecordName {
  readonly sequence: number;
  readonly pointCount: number;
  readonly sizeBytes: number;
}

export function formatName({ sequence, pointCount, sizeBytes }: RecordName): string {
  return `${String(sequence).padStart(15, '0')}-${pointCount}-${sizeBytes}.v${VERSION}`;
}

/** Undefined for any other file, those of other versions included. */
export function parseName(name: string): RecordName | undefined {
  const match = /^(\d{15})-(\d{1,10})-(\d{1,10})\./.exec(name);
  if (match === null) return undefined;
  const parsed = { sequence: Number(match[1]), pointCount: Number(match[2]), sizeBytes: Number(match[3]) };
  return formatName(parsed) === name ? parsed : undefined;
}

export function encodeRecord({ protocol, pointCount, gzipped }: Batch): Buffer {
  const end = OFFSETS.body + gzipped.length;
  const record = Buffer.alloc(end + CHECKSUM_BYTES);
  record.write(MAGIC, 'latin1');
  record.writeUInt16BE(VERSION, OFFSETS.version);
  record.writeUInt16BE(PROTOCOL_CODES.indexOf(protocol), OFFSETS.protocol);
  record.writeUInt32BE(pointCount, OFFSETS.pointCount);
  record.writeUInt32BE(gzipped.length, OFFSETS.bodyLength);
  gzipped.copy(record, OFFSETS.body);
  record.writeUInt32BE(crc32(record.subarray(0, end)), end);
  return record;
}

/** Undefined where the record is torn or corrupt. Bytes after its end are ignored. */
export function decodeRecord(record: Buffer): Batch | undefined {
  if (record.length < OFFSETS.body || record.toString('latin1', 0, MAGIC.length) !== MAGIC) return undefined;
  const end = OFFSETS.body + record.readUInt32BE(OFFSETS.bodyLength);
  if (record.length < end + CHECKSUM_BYTES || record.readUInt32BE(end) !== crc32(record.subarray(0, end)))
    return undefined;
  const protocol = PROTOCOL_CODES[record.readUInt16BE(OFFSETS.protocol)];
  if (protocol === undefined || record.readUInt16BE(OFFSETS.version) !== VERSION) return undefined;
  return { protocol, pointCount: record.readUInt32BE(OFFSETS.pointCount), gzipped: record.subarray(OFFSETS.body, end) };
}
