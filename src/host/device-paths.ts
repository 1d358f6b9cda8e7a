// Paths that need no second look until the kernel reports a device event.

const FOLDER_OF_DEVICES = /^\/sys\/(?:class\/[^/]+|devices\/system\/.+|fs\/(?:btrfs|xfs))$/;
const PATH_OF_MODULE =
  /^\/proc\/(?:1\/net\/|[a-z])|^\/sys\/fs\/(?:selinux\/enforce|(?!cgroup)[^/]+)$|^\/sys\/class\/net\/bonding_masters$/;

/** Its entries come and go with a device or a mount. */
export function isFolderOfDevices(path: string): boolean {
  return FOLDER_OF_DEVICES.test(path);
}

/** Where it is missing, only a new module or device can bring it. */
export function comesWithModule(path: string): boolean {
  return PATH_OF_MODULE.test(path);
}
