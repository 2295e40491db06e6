import { getJson } from './api.js';

// Every view starts from these, and the server can answer while the rest of the script is still starting.
for (const query of [{}, { as_of: undefined }]) getJson('overview', query).catch(() => {});
