import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { counted, listed } from '../../core/wording.js';
import { Atlases } from '../../dashboard/outlines/atlases.js';
import { siteFiles, sourcesToPublish } from '../../dashboard/site/site-files.js';
import { writeSite } from '../../dashboard/site/write-site.js';
import { withSnapshot } from '../../pipeline/with-snapshot.js';
import { Messages } from '../terminal/messages.js';
import { pageAssets } from '../with-dashboard.js';

interface PublishOptions {
  readonly db: string;
  readonly source?: readonly string[];
  readonly shapes?: readonly string[];
}

export async function run(folder: string, options: PublishOptions): Promise<number> {
  const assets = pageAssets();
  const atlases = new Atlases(assets, options.shapes ?? []);
  await withSnapshot(options, (snapshot) => {
    const summaries = sourcesToPublish(snapshot, options.source ?? []);
    const sources = summaries.map(({ source }) => source);
    const { files, bytes } = writeSite(folder, {
      page: readFileSync(join(assets, 'index.html'), 'utf8'),
      sources,
      files: siteFiles(snapshot, summaries, atlases, assets),
    });
    const size = `${counted(files, 'file')}, ${(bytes / 1e6).toFixed(1)} MB`;
    new Messages().say(`Published ${listed(sources)} to ${folder} (${size}). Any file server can host that folder`);
  });
  return 0;
}
