export const DEFAULT_DATABASE = 'epistream.db';
export const DEFAULT_TIMEOUT = '30s';
export const DEFAULT_PARTITIONS = 6;
