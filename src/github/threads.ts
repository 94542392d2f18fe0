// Only GraphQL can resolve a review thread.
import { messageOf, type Remarks } from './failures.js';
import type { Review } from './review.js';

interface Thread {
  readonly id: string;
  readonly isResolved: boolean;
  readonly comments: { readonly nodes: readonly { readonly fullDatabaseId: string }[] };
}

interface ThreadPage {
  readonly nodes: readonly Thread[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string };
}

const THREADS = `query ($owner: String!, $repo: String!, $number: Int!, $after: String) {
  repository(owner: $owner, name: $repo) { pullRequest(number: $number) {
    reviewThreads(first: 100, after: $after) {
      nodes { id isResolved comments(first: 1) { nodes { fullDatabaseId } } }
      pageInfo { hasNextPage endCursor }
    }
  } }
}`;

async function* threadsOf({ api, pullNumber: number }: Review): AsyncGenerator<Thread> {
  type Answer = { repository: { pullRequest: { reviewThreads: ThreadPage } } };
  for (let after: string | undefined; ;) {
    const answer = await api.graphql<Answer>(THREADS, { ...api.repo, number, after });
    const { nodes, pageInfo } = answer.repository.pullRequest.reviewThreads;
    yield* nodes;
    if (!pageInfo.hasNextPage) return;
    after = pageInfo.endCursor;
  }
}

/** `wanted` is by the id of a thread's first comment. The comments already say the same, so a failure is only a warning. */
export async function setThreadsResolved(
  review: Review,
  wanted: ReadonlyMap<number, boolean>,
  remarks: Remarks,
): Promise<void> {
  try {
    for await (const { id, isResolved, comments } of threadsOf(review)) {
      const resolve = wanted.get(Number(comments.nodes[0]?.fullDatabaseId));
      if (resolve === undefined || resolve === isResolved) continue;
      const mutation = resolve ? 'resolveReviewThread' : 'unresolveReviewThread';
      await review.api.graphql(`mutation ($id: ID!) { ${mutation}(input: { threadId: $id }) { thread { id } } }`, {
        id,
      });
    }
  } catch (error) {
    remarks.warn(`Could not resolve review threads, which needs \`contents: write\`: ${messageOf(error)}`);
  }
}
