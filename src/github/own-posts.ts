// Anyone can paste a marker, so a post is the Action's own only if its author is too.
import { getOrAdd } from '../model/collections.js';
import type { Api } from './api.js';
import { failureOf, isRateLimit, isRefusal } from './failures.js';
import { readMarker, type Marker, type MarkerKind } from './markers.js';

const WORKFLOW_BOT = 'github-actions[bot]';

interface Post {
  readonly body?: string | null;
  readonly user?: { readonly login: string; readonly type?: string } | null;
}

export type Own<T> = T & { readonly body: string; readonly marker: Marker };

const logins = new WeakMap<Api, Promise<string | undefined>>();

const asBot = (login: string): string => login.replace(/(\[bot\])?$/, '[bot]');
const isBot = (login: string): boolean => login.endsWith('[bot]');
const authorOf = ({ user }: Post): string => (user?.type === 'Bot' ? asBot(user.login) : (user?.login ?? ''));
const isByWorkflow = (post: Post): boolean => authorOf(post) === WORKFLOW_BOT;

/** The posts of these kinds that this job made in earlier runs. */
export async function ownPosts<T extends Post>(
  api: Api,
  posts: readonly T[],
  ...kinds: MarkerKind[]
): Promise<Own<T>[]> {
  const candidates = posts.flatMap((post) => {
    const body = post.body ?? '';
    const marker = readMarker(body);
    return marker?.scope === api.scope && kinds.some((kind) => kind === marker.kind) ? [{ ...post, body, marker }] : [];
  });
  if (candidates.every(isByWorkflow)) return candidates;
  const login = await getOrAdd(logins, api, () => loginOf(api));
  // Where no API names the token's owner, it is an app's, and no person can post as a bot.
  const author = login ?? (candidates.some(isByWorkflow) ? undefined : candidates.map(authorOf).find(isBot));
  return candidates.filter((post) => isByWorkflow(post) || authorOf(post) === author);
}

/** This job's comments of one kind on an issue or a pull request, oldest first. */
export async function ownComments(api: Api, issueNumber: number, kind: MarkerKind): Promise<Own<{ id: number }>[]> {
  const { octokit, repo } = api;
  const query = { ...repo, issue_number: issueNumber, per_page: 100 };
  return ownPosts(api, await octokit.paginate(octokit.rest.issues.listComments, query), kind);
}

/** REST names a person's token and is closed to an app's; GraphQL names an app, perhaps without `[bot]`. */
async function loginOf(api: Api): Promise<string | undefined> {
  try {
    return authorOf({ user: (await api.octokit.rest.users.getAuthenticated()).data });
  } catch (error) {
    if (isTransient(error)) throw error;
  }
  try {
    const { viewer } = await api.graphql<{ viewer: { login: string } }>('query { viewer { login } }');
    return asBot(viewer.login);
  } catch (error) {
    if (isTransient(error)) throw error;
    return undefined;
  }
}

/** Going on without the login would repeat every post, so a failure that a re-run may mend stops this one. */
function isTransient(error: unknown): boolean {
  return isRateLimit(error) || (failureOf(error).status >= 500 && !isRefusal(error));
}
