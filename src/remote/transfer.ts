import { setTimeout as sleep } from 'node:timers/promises';
import type { ArchiveLimits } from './archive.js';
import { DownloadError, downloadErrorOf, type RequestOptions } from './request.js';

interface TransferLimits extends ArchiveLimits {
  readonly archiveBytes: number;
  readonly indexBytes: number;
  readonly attemptMs: number;
  readonly silenceMs: number;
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

type Settings = Pick<Transfer, 'hosts' | 'limits' | 'onBytes'>;

async function attempt<T>(settings: Settings, work: (transfer: Transfer) => Promise<T>): Promise<T> {
  const { attemptMs, silenceMs, redirects } = settings.limits;
  const stop = new AbortController();
  const { signal } = stop;
  const giveUpAfter = (ms: number, reason: string): NodeJS.Timeout =>
    setTimeout(() => stop.abort(new DownloadError('transient', `${reason} ${ms / 1000} s`)), ms);
  const whole = giveUpAfter(attemptMs, 'there was no full answer within');
  const silence = giveUpAfter(silenceMs, 'nothing arrived for');
  let received = 0;
  const onBytes = (size: number): void => {
    if (size === received) return;
    received = size;
    silence.refresh();
    settings.onBytes?.(size);
  };
  try {
    return await work({ ...settings, redirects, signal, onBytes });
  } catch (error) {
    throw downloadErrorOf(signal.aborted && !(error instanceof DownloadError) ? signal.reason : error, attemptMs);
  } finally {
    [whole, silence].forEach(clearTimeout);
  }
}

/** Repeats work that fails for a passing reason, with growing pauses. It throws only a `DownloadError`. */
export async function withRetries<T>(settings: Settings, work: (transfer: Transfer) => Promise<T>): Promise<T> {
  for (let count = 1; ; count++) {
    try {
      return await attempt(settings, work);
    } catch (error) {
      if ((error as DownloadError).kind !== 'transient' || count >= settings.limits.attempts) throw error;
    }
    await sleep(FIRST_PAUSE_MS * count ** 2);
  }
}
