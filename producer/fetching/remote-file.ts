import { rmSync } from 'node:fs';
import type { Scratch } from '../scratch.js';
import {
  type DownloadFailure,
  type DownloadJob,
  download,
  fileNameOf,
  locationOf,
  type Validators,
} from './download.js';
import type { Input, InputFile } from './input-file.js';
import type { RemoteAddress } from './upstreams.js';

/** A URL and its last good copy. */
export class RemoteFile {
  /** Why the last refresh failed, if it did. */
  failure: DownloadFailure | undefined;
  private copy: { readonly file: InputFile; readonly validators: Validators } | undefined;

  constructor(
    private readonly address: RemoteAddress,
    private readonly scratch: Scratch,
  ) {}

  async refresh(job: DownloadJob): Promise<void> {
    const { url, source, mayNotExistYet } = this.address;
    const path = this.scratch.newPath();
    const result = await download(url, path, this.copy?.validators, job);
    const isYetToCome = result.kind === 'failed' && result.status === 404 && mayNotExistYet && !this.copy;
    this.failure = result.kind === 'failed' && !isYetToCome ? result : undefined;
    const obsolete = result.kind === 'saved' ? this.copy?.file.path : path;
    if (obsolete) rmSync(obsolete, { force: true });
    if (result.kind !== 'saved') return;

    const { validators, publishedAt } = result;
    const [name, location] = [fileNameOf(url), locationOf(url)];
    this.copy = { validators, file: { kind: 'file', name, location, path, publishedAt, source, version: path } };
  }

  /** The file as of the last refresh; nothing if it does not exist yet. */
  inputs(): Input[] {
    const { url, source } = this.address;
    if (this.failure) return [{ kind: 'missing', location: locationOf(url), reason: this.failure.reason, source }];
    return this.copy ? [this.copy.file] : [];
  }
}
