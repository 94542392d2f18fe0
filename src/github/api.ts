import { setTimeout as sleep } from 'node:timers/promises';
import { info } from '@actions/core';
import { getOctokit } from '@actions/github';
import { retry } from '@octokit/plugin-retry';
import { throttling } from '@octokit/plugin-throttling';
import { failureOf, isRateLimit } from './failures.js';
import { scopeOf } from './markers.js';
import type { Settings } from './settings.js';

const REQUEST_TIMEOUT_MS = 60_000;
const LONGEST_WAIT_S = 10 * 60;
const MOST_WAITS = 3;

type Octokit = ReturnType<typeof getOctokit>;

export interface Api {
  readonly octokit: Octokit;
  /** Spread into every REST call. */
  readonly repo: { readonly owner: string; readonly repo: string };
  readonly scope: string;
  graphql<T>(query: string, variables?: Record<string, unknown>): Promise<T>;
}

export function connect(settings: Settings, token: string, baseUrl: string): Api {
  const options = {
    baseUrl,
    userAgent: 'schema-warden',
    retry: { doNotRetry: [400, 401, 403, 404, 405, 406, 409, 410, 422, 429, 451, 501] },
    throttle: { onRateLimit: shouldWait, onSecondaryRateLimit: shouldWait },
  };
  const octokit = getOctokit(token, options, guardRequests, throttling, retry);
  const [owner = '', repo = ''] = settings.repository.split('/');
  const address = settings.graphqlUrl === undefined ? {} : { baseUrl: settings.graphqlUrl.replace(/\/graphql$/, '') };
  return {
    octokit,
    repo: { owner, repo },
    scope: scopeOf(settings),
    graphql: (query, variables) => octokit.graphql(query, { ...variables, ...address }),
  };
}

function shouldWait(seconds: number, _request: unknown, _client: unknown, waitsSoFar: number): boolean {
  const waits = seconds <= LONGEST_WAIT_S && waitsSoFar < MOST_WAITS;
  if (waits) info(`GitHub's rate limit was reached. Waiting ${seconds} s.`);
  return waits;
}

/** The client gives a body that broke off as text, and pagination would take that for an empty list. */
function isIncomplete({ status, data }: { status: number; data: unknown }): boolean {
  return status !== 204 && (typeof data !== 'object' || data === null);
}

/** Sits inside the two plugins, and adds what they lack. */
function guardRequests(octokit: Pick<Octokit, 'hook'>): void {
  octokit.hook.wrap('request', async (request, options) => {
    // A POST that failed may have landed all the same, so only `createOnce` repeats one.
    const retries = options.method === 'POST' ? { retries: 0 } : {};
    options.request = { ...options.request, ...retries, signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS) };
    try {
      const response = await request(options);
      if (isIncomplete(response))
        throw Object.assign(new Error("GitHub's answer broke off, or was not JSON."), {
          status: 500,
          request: options,
        });
      return response;
    } catch (error) {
      const { status, headers } = failureOf(error);
      const pause = Number(headers['retry-after'] ?? 0);
      if (status >= 500 && pause > 0 && pause <= LONGEST_WAIT_S) await sleep(pause * 1000);
      // The throttling plugin obeys `retry-after` only when the message has these words.
      const isSecondary = isRateLimit(error) && (pause > 0 || headers['x-ratelimit-remaining'] !== '0');
      if (isSecondary && error instanceof Error) error.message += ' (secondary rate limit)';
      throw error;
    }
  });
}
