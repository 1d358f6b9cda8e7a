/** The usual refresh intervals: for what hot-plugging changes, and for what only an upgrade or a technician does. */
export const TOPOLOGY_REFRESH_MILLIS = 60_000;
export const INVENTORY_REFRESH_MILLIS = 300_000;
