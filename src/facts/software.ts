/** An installed package. From `await readPackages(host, { withFiles })` in linux/packages/packages.ts. */
export interface Package {
  /** dpkg, rpm, apk or pacman. */
  readonly manager?: string;
  readonly name: string;
  /** Whole, as its manager prints it: `1:2.38.1-5`. */
  readonly version?: string;
  readonly architecture?: string;
  readonly summary?: string;
  /** It may have several lines. */
  readonly description?: string;
  readonly url?: string;
  readonly licence?: string;
  readonly category?: string;
  /** The vendor, maintainer or packager, often as `Name <address>`. */
  readonly vendor?: string;
  /** In Unix time. */
  readonly installedAtSeconds?: number;
  readonly builtAtSeconds?: number;
  readonly sizeBytes?: number;
  /** Names, without versions. */
  readonly dependencies?: readonly string[];
  /** Only on request. */
  readonly files?: readonly PackageFile[];
}

/** As the package database records it, which for some managers is the path alone. */
export interface PackageFile {
  readonly path: string;
  readonly type?: 'file' | 'directory' | 'symlink' | 'character-device' | 'block-device';
  readonly linkTarget?: string;
  readonly sizeBytes?: number;
  /** In hexadecimal. */
  readonly md5?: string;
}
