import { existsSync, rmSync } from 'node:fs';
import { faultOf } from '../fault.js';
import type { Scratch } from '../scratch.js';
import { type DownloadFailure, type DownloadJob, download, type Saved } from './http/download.js';
import { ReplicaGuard } from './http/replica-guard.js';
import { fileNameOf, locationOf, type RemoteAddress } from './http/urls.js';
import type { Input } from './input-file.js';

/** A URL and its last good copy. */
export class RemoteFile {
  /** Why the last refresh failed, if it did. */
  failure: DownloadFailure | undefined;
  readonly location: string;
  private copy: (Saved & { readonly path: string }) | undefined;
  private readonly guard = new ReplicaGuard();

  constructor(
    private readonly address: RemoteAddress,
    private readonly scratch: Scratch,
  ) {
    this.location = locationOf(address.url);
  }

  /** A cleaner of the temporary folder has removed the copy. */
  get isLost(): boolean {
    return this.copy !== undefined && !existsSync(this.copy.path);
  }

  /** The server's last answer was an older file than the copy. */
  get isHoldingBack(): boolean {
    return this.guard.streak > 0;
  }

  async refresh(job: DownloadJob): Promise<void> {
    const { copy, guard, location } = this;
    let path: string;
    try {
      path = this.scratch.newPath();
    } catch (error) {
      this.failure = { kind: 'failed', ...faultOf(error, { location, path: '' }), isTransient: true };
      return;
    }
    const result = await download(this.address, path, this.isLost ? undefined : copy, job);
    const isYetToCome = result.kind === 'failed' && result.status === 404 && this.address.mayNotExistYet && !copy;
    this.failure = result.kind === 'failed' && !isYetToCome ? result : undefined;

    const answer = result.kind === 'unchanged' ? copy : result;
    const isAccepted = answer?.kind === 'saved' && (!copy || guard.accepts(answer, copy));
    if (result.kind === 'saved' && isAccepted) this.copy = { ...result, path };
    else if (result.kind === 'saved' && guard.streak === 1) {
      job.reporter.notice(
        `${location} gave an older file than before, as a replica that lags does. ` +
          `It loads if ${guard.checksNeeded} checks in a row give it`,
      );
    }
    const obsolete = this.copy === copy ? path : copy?.path;
    if (obsolete) rmSync(obsolete, { force: true });
  }

  /** The file as of the last refresh; nothing if it does not exist yet. */
  inputs(): Input[] {
    const { location, copy, failure } = this;
    if (failure) return [{ kind: 'missing', location, reason: failure.reason }];
    if (!copy) return [];
    const { path, publishedAt, encoding } = copy;
    return [
      {
        kind: 'file',
        name: fileNameOf(this.address.url),
        location,
        path,
        publishedAt,
        encoding,
        version: path,
        isUnconfirmed: !this.guard.isConfirmed,
      },
    ];
  }
}
