export const DEFAULT_DATABASE = 'epistream.db';
