import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { FEED_SCHEMA } from '../producer/fetching/feeds/feed-schema.js';

// Run after an option of a file changes: npx tsx scripts/write-feed-schema.ts
const PATH = 'feeds/feed.schema.json';
writeFileSync(PATH, JSON.stringify(FEED_SCHEMA, null, 2));
execFileSync(process.execPath, ['node_modules/@biomejs/biome/bin/biome', 'format', '--write', PATH]);
