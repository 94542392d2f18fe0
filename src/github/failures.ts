// What a failed request means for the run.
import { shorten } from '../model/wording.js';

interface RequestFailure {
  readonly status?: number;
  readonly response?: { readonly headers?: Readonly<Record<string, string | undefined>> };
}

/** Something that the user should hear of besides the findings. An error fails the job. */
export interface Remark {
  readonly level: 'error' | 'warning';
  readonly message: string;
}

/** The status is 0 for what is not a failed request, and 500 for a network failure. */
export function failureOf(error: unknown): { status: number; headers: Readonly<Record<string, string | undefined>> } {
  const { status = 0, response } = error instanceof Error ? (error as RequestFailure) : {};
  return { status, headers: response?.headers ?? {} };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function isRateLimit(error: unknown): boolean {
  const { status, headers } = failureOf(error);
  const hasSigns = 'retry-after' in headers || headers['x-ratelimit-remaining'] === '0';
  return status === 429 || (status === 403 && (hasSigns || /rate limit/i.test(messageOf(error))));
}

/** GitHub said no, and would again: a read-only token, issues switched off, a line that it does not accept. */
export function isRefusal(error: unknown): boolean {
  return [403, 404, 405, 410, 422, 501].includes(failureOf(error).status) && !isRateLimit(error);
}

/** `undefined` if GitHub refuses the request. */
export async function unlessRefused<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

/** Runs steps so that one that fails neither hides the verdict nor stops the others. */
export class Remarks {
  readonly all: Remark[] = [];
  /** The token turned out to be read-only, so further writes are pointless. */
  isReadOnly = false;

  warn(message: string): void {
    if (!this.all.some((remark) => remark.message === message)) this.all.push({ level: 'warning', message });
  }

  /** A refusal is a warning. Anything else is an error, because a re-run may mend it. */
  async attempt<T>(goal: string, step: () => Promise<T>, permission?: string): Promise<T | undefined> {
    try {
      return await step();
    } catch (error) {
      const { status } = failureOf(error);
      if (permission !== undefined && status === 403 && isRefusal(error)) {
        this.isReadOnly = true;
        this.warn(
          `Could not ${goal}: the token lacks \`${permission}\`, as it does for forks and Dependabot. ` +
            'The findings are in the annotations and the job summary.',
        );
      } else {
        const message = `Could not ${goal}: ${shorten(messageOf(error), 300)}${status ? ` (HTTP ${status})` : ''}`;
        this.all.push({ level: isRefusal(error) ? 'warning' : 'error', message });
      }
      return undefined;
    }
  }
}
