import { listXfsDevices, readXfsStats } from '../../linux/fs/xfs.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics } from '../../metrics/metric.js';

const activity = fieldMetrics(['device'], {
  extentsAllocated: counter('node_xfs_extent_allocation_extents_allocated_total', 'Extents allocated.'),
  blocksAllocated: counter('node_xfs_extent_allocation_blocks_allocated_total', 'Blocks allocated.'),
  extentsFreed: counter('node_xfs_extent_allocation_extents_freed_total', 'Extents freed.'),
  blocksFreed: counter('node_xfs_extent_allocation_blocks_freed_total', 'Blocks freed.'),
  allocationLookups: counter('node_xfs_allocation_btree_lookups_total', 'Searches of the free-space trees.'),
  allocationCompares: counter('node_xfs_allocation_btree_compares_total', 'Comparisons in the free-space trees.'),
  allocationInserts: counter('node_xfs_allocation_btree_records_inserted_total', 'Free-space records added.'),
  allocationDeletes: counter('node_xfs_allocation_btree_records_deleted_total', 'Free-space records removed.'),
  readMaps: counter('node_xfs_block_mapping_reads_total', 'File ranges mapped to blocks for reading.'),
  writeMaps: counter('node_xfs_block_mapping_writes_total', 'File ranges mapped to blocks for writing.'),
  unmaps: counter('node_xfs_block_mapping_unmaps_total', 'File ranges unmapped.'),
  listInserts: counter('node_xfs_block_mapping_extent_list_insertions_total', 'Additions to extent lists.'),
  listDeletes: counter('node_xfs_block_mapping_extent_list_deletions_total', 'Removals from extent lists.'),
  listLookups: counter('node_xfs_block_mapping_extent_list_lookups_total', 'Searches of extent lists.'),
  listCompares: counter('node_xfs_block_mapping_extent_list_compares_total', 'Comparisons in extent lists.'),
  mapLookups: counter('node_xfs_block_map_btree_lookups_total', 'Searches of the block-map trees.'),
  mapCompares: counter('node_xfs_block_map_btree_compares_total', 'Comparisons in the block-map trees.'),
  mapInserts: counter('node_xfs_block_map_btree_records_inserted_total', 'Block-map records added.'),
  mapDeletes: counter('node_xfs_block_map_btree_records_deleted_total', 'Block-map records removed.'),
  nameLookups: counter('node_xfs_directory_operation_lookup_total', 'Name lookups that missed the dentry cache.'),
  namesCreated: counter('node_xfs_directory_operation_create_total', 'Directory entries made.'),
  namesRemoved: counter('node_xfs_directory_operation_remove_total', 'Directory entries removed.'),
  listings: counter('node_xfs_directory_operation_getdents_total', 'Calls that list a directory.'),
  inodeAttempts: counter('node_xfs_inode_operation_attempts_total', 'Searches of the inode cache.'),
  inodeHits: counter('node_xfs_inode_operation_found_total', 'Inodes found in the cache.'),
  inodesRecycled: counter('node_xfs_inode_operation_recycled_total', 'Inodes found while they were being recycled.'),
  inodeMisses: counter('node_xfs_inode_operation_missed_total', 'Inodes not found in the cache.'),
  inodeDuplicates: counter('node_xfs_inode_operation_duplicates_total', 'Inodes that another task cached first.'),
  inodesReclaimed: counter('node_xfs_inode_operation_reclaims_total', 'Inodes dropped from the cache.'),
  inodeChanges: counter(
    'node_xfs_inode_operation_attribute_changes_total',
    "Explicit changes of an inode's attributes.",
  ),
  writeCalls: counter('node_xfs_write_calls_total', 'Write system calls.'),
  readCalls: counter('node_xfs_read_calls_total', 'Read system calls.'),
  vnodesActive: counter('node_xfs_vnode_active_total', 'Vnodes in use. Despite its type, it can fall.'),
  vnodeAllocations: counter('node_xfs_vnode_allocate_total', 'Vnodes allocated.'),
  vnodeGets: counter('node_xfs_vnode_get_total', 'Vnodes fetched.'),
  vnodeHolds: counter('node_xfs_vnode_hold_total', 'References taken on vnodes.'),
  vnodeReleases: counter('node_xfs_vnode_release_total', 'References to vnodes given up.'),
  vnodeReclaims: counter('node_xfs_vnode_reclaim_total', 'Vnodes reclaimed.'),
  vnodeRemovals: counter('node_xfs_vnode_remove_total', 'Vnodes removed.'),
});

export const xfs = defineCollector({
  name: 'xfs',
  summary: 'Allocation, directory and inode activity of each XFS filesystem.',
  metrics: [activity],
  async collect(host, out) {
    for (const device of listXfsDevices(host)) {
      out.addFields(activity, readXfsStats(host, device), device);
      await host.pause();
    }
  },
});
