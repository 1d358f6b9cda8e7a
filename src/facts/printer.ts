/** A print queue. From `readPrinters(host)` in linux/system/cups.ts. */
export interface Printer {
  readonly name: string;
  readonly description?: string;
  readonly location?: string;
  /** Maker and model in one. */
  readonly model?: string;
  /** The scheme of its device: ipp, lpd, smb, socket, usb. */
  readonly protocol?: string;
  /** Without user name, password and query. */
  readonly deviceUri?: string;
  readonly server?: string;
  readonly remoteQueue?: string;
  readonly isDefault?: boolean;
  readonly isStopped?: boolean;
  readonly isAccepting?: boolean;
}
