// The columns of the `proc` rows in /proc/net/rpc, spelled as node_exporter's `method` label spells them.
import { splitFields } from '../parse/table.js';

/** RFC 1094 */
export const V2_PROCEDURES = splitFields(`Null GetAttr SetAttr Root Lookup ReadLink Read WrCache Write Create Remove
  Rename Link SymLink MkDir RmDir ReadDir FsStat`);

/** RFC 1813 */
export const V3_PROCEDURES = splitFields(`Null GetAttr SetAttr Lookup Access ReadLink Read Write Create MkDir SymLink
  MkNod Remove RmDir Rename Link ReadDir ReadDirPlus FsStat FsInfo PathConf Commit`);

/**
 * The client counts its own kinds of compound request: NFSPROC4_CLNT_* in the kernel's include/linux/nfs4.h. There
 * LayoutGet comes before GetDeviceInfo; node_exporter swaps them, and so must this.
 */
export const V4_CLIENT_PROCEDURES = splitFields(`Null Read Write Commit Open OpenConfirm OpenNoattr OpenDowngrade Close
  Setattr FsInfo Renew SetClientID SetClientIDConfirm Lock Lockt Locku Access Getattr Lookup LookupRoot Remove Rename
  Link Symlink Create Pathconf StatFs ReadLink ReadDir ServerCaps DelegReturn GetACL SetACL FsLocations
  ReleaseLockowner Secinfo FsidPresent ExchangeID CreateSession DestroySession Sequence GetLeaseTime ReclaimComplete
  GetDeviceInfo LayoutGet LayoutCommit LayoutReturn SecinfoNoName TestStateID FreeStateID GetDeviceList
  BindConnToSession DestroyClientID Seek Allocate DeAllocate LayoutStats Clone`);

/** Those that the kernel has appended since. */
export const LATER_V4_CLIENT_PROCEDURES = splitFields(`Copy OffloadCancel LookupParent LayoutError CopyNotify GetXattr
  SetXattr ListXattrs RemoveXattr ReadPlus OffloadStatus`);

/** The server counts by operation number, and the first is 3. */
export const FIRST_V4_OPERATION = 3;

/** RFC 7530. `LookupRoot` is node_exporter's name for LOOKUPP. */
export const V40_OPERATIONS = splitFields(`Access Close Commit Create DelegPurge DelegReturn GetAttr GetFH Link Lock
  Lockt Locku Lookup LookupRoot Nverify Open OpenAttr OpenConfirm OpenDgrd PutFH PutPubFH PutRootFH Read ReadDir
  ReadLink Remove Rename Renew RestoreFH SaveFH SecInfo SetAttr SetClientID SetClientIDConfirm Verify Write
  RelLockOwner`);

/** Numbers 40 to 75: RFC 8881 (4.1), RFC 7862 (4.2) and RFC 8276 (extended attributes). */
export const LATER_V4_OPERATIONS = splitFields(`BackchannelCtl BindConnToSession ExchangeID CreateSession DestroySession
  FreeStateID GetDirDelegation GetDeviceInfo GetDeviceList LayoutCommit LayoutGet LayoutReturn SecInfoNoName Sequence
  SetSSV TestStateID WantDelegation DestroyClientID ReclaimComplete Allocate Copy CopyNotify DeAllocate IOAdvise
  LayoutError LayoutStats OffloadCancel OffloadStatus ReadPlus Seek WriteSame Clone GetXattr SetXattr ListXattrs
  RemoveXattr`);
