// Anyone can paste a marker, so a post is the Action's own only if its author is too.
import type { Api } from './api.js';
import { failureOf, isRateLimit, isRefusal } from './failures.js';
import { readMarker, type Marker, type MarkerKind } from './markers.js';

const WORKFLOW_BOT = 'github-actions[bot]';

interface Post {
  readonly body?: string | null;
  readonly user?: { readonly login: string } | null;
}

export type Own<T> = T & { readonly body: string; readonly marker: Marker };

const logins = new WeakMap<Api, Promise<string | undefined>>();

/** The posts of these kinds that this job made in earlier runs. */
export async function ownPosts<T extends Post>(
  api: Api,
  posts: readonly T[],
  ...kinds: MarkerKind[]
): Promise<Own<T>[]> {
  const own: Own<T>[] = [];
  for (const post of posts) {
    const body = post.body ?? '';
    const marker = readMarker(body);
    if (marker?.scope !== api.scope || !kinds.some((kind) => kind === marker.kind)) continue;
    if (post.user && (await isOurLogin(api, post.user.login))) own.push({ ...post, body, marker });
  }
  return own;
}

async function isOurLogin(api: Api, login: string): Promise<boolean> {
  if (login === WORKFLOW_BOT) return true;
  if (!logins.has(api)) logins.set(api, loginOf(api));
  return login === (await logins.get(api));
}

/** REST names a person's token and is closed to an app's; GraphQL names an app, perhaps without `[bot]`. */
async function loginOf(api: Api): Promise<string | undefined> {
  try {
    return (await api.octokit.rest.users.getAuthenticated()).data.login;
  } catch (error) {
    if (isTransient(error)) throw error;
  }
  try {
    const { viewer } = await api.graphql<{ viewer: { login: string } }>('query { viewer { login } }');
    return viewer.login.replace(/(\[bot\])?$/, '[bot]');
  } catch (error) {
    if (isTransient(error)) throw error;
    return undefined;
  }
}

/** Going on without the login would repeat every post, so a failure that a re-run may mend stops this one. */
function isTransient(error: unknown): boolean {
  return isRateLimit(error) || (failureOf(error).status >= 500 && !isRefusal(error));
}
