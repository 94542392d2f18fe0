import { setTimeout as sleep } from 'node:timers/promises';
import type { ArchiveLimits } from './archive.js';
import { downloadErrorOf, type RequestOptions } from './request.js';

export interface TransferLimits extends ArchiveLimits {
  readonly archiveBytes: number;
  readonly indexBytes: number;
  readonly attemptMs: number;
  readonly attempts: number;
  readonly redirects: number;
}

/** One attempt to download an archive. */
export interface Transfer extends RequestOptions {
  readonly limits: TransferLimits;
  /** Is told how many bytes have arrived. */
  readonly onBytes?: (size: number) => void;
}

const FIRST_PAUSE_MS = 200;

/** Repeats work that fails for a passing reason, with growing pauses. It throws only a `DownloadError`. */
export async function withRetries<T>(
  settings: Pick<Transfer, 'hosts' | 'limits' | 'onBytes'>,
  work: (transfer: Transfer) => Promise<T>,
): Promise<T> {
  const { attempts, attemptMs, redirects } = settings.limits;
  for (let attempt = 1; ; attempt++) {
    const signal = AbortSignal.timeout(attemptMs);
    try {
      return await work({ ...settings, redirects, signal });
    } catch (error) {
      const failure = downloadErrorOf(signal.aborted ? signal.reason : error, attemptMs);
      if (failure.kind !== 'transient' || attempt >= attempts) throw failure;
    }
    await sleep(FIRST_PAUSE_MS * attempt ** 2);
  }
}
