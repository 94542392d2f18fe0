// Pulls one artifact from an OCI registry: its manifest by tag, then its layer by digest. A registry that answers 401
// names a server that hands out tokens. That server must be a listed host too, and gets only its own credential.
// The token then goes to the registry, so that credential is used only if the user gave it for the registry as well.
import { createHash } from 'node:crypto';
import * as z from 'zod/mini';
import { quote } from '../model/wording.js';
import { authorizedBy, credentialFor, requireAccess, sharedCredentialOf } from './credentials.js';
import { DownloadError, readBody, request, tooLarge, type Answer } from './request.js';
import type { Transfer } from './transfer.js';

const MANIFEST_TYPES = [
  'application/vnd.oci.image.manifest.v1+json',
  'application/vnd.oci.image.index.v1+json',
  'application/vnd.docker.distribution.manifest.v2+json',
].join(', ');

const DIGEST = /^(sha256|sha512):([\da-f]{64}|[\da-f]{128})$/;
const TAG_PAGES = 20;

const descriptors = z.nullish(
  z.array(z.object({ mediaType: z.optional(z.string()), digest: z.string(), size: z.optional(z.number()) })),
);
const manifestShape = z.object({ layers: descriptors, manifests: descriptors });
const tokenShape = z.object({ token: z.optional(z.string()), access_token: z.optional(z.string()) });
const tagsShape = z.object({ tags: z.nullish(z.array(z.string())) });

function parsed<T>(bytes: Buffer, shape: z.ZodMiniType<T>, noun: string): T {
  try {
    return z.parse(shape, JSON.parse(bytes.toString()));
  } catch {
    throw new DownloadError('invalid', `the registry's answer is not a valid ${noun}`);
  }
}

function checkedDigest(digest: string): string {
  if (!DIGEST.test(digest)) throw new DownloadError('invalid', `${quote(digest)} is not a SHA-256 or SHA-512 digest`);
  return digest;
}

function verify(bytes: Buffer, digest: string, noun: string): void {
  const [algorithm = '', expected] = checkedDigest(digest).split(':');
  if (createHash(algorithm).update(bytes).digest('hex') !== expected)
    throw new DownloadError('invalid', `the ${noun} does not match its digest`);
}

/** One repository of a registry. */
export class RegistryClient {
  private authorization: string | undefined;
  private loginUrl: URL | undefined;

  constructor(
    /** Such as `https://host/v2/org/name/`. */
    private readonly base: URL,
    private readonly transfer: Transfer,
  ) {}

  async tags(): Promise<string[]> {
    let tags: string[] = [];
    let next: string | undefined = 'tags/list?n=1000';
    for (let page = 0; next !== undefined && page < TAG_PAGES; page++) {
      const response = await this.get(next, 'application/json');
      const body = await readBody(response, this.transfer.limits.indexBytes);
      tags = tags.concat(parsed(body, tagsShape, 'list of tags').tags ?? []);
      next = /<([^>]+)>;\s*rel="?next/.exec(response.headers.get('link') ?? '')?.[1];
    }
    return tags;
  }

  /** The tar archive that a tag or a digest names. */
  async pull(reference: string): Promise<Buffer> {
    if (!/^\w[\w.+-]{0,127}$/.test(reference) && !DIGEST.test(reference))
      throw new DownloadError('invalid', `${quote(reference)} is not a valid tag`);
    const top = await this.manifest(reference);
    const [first] = top.manifests ?? [];
    const { layers } = first ? await this.manifest(checkedDigest(first.digest)) : top;
    const layer = layers?.find(({ mediaType = '' }) => /\.tar(?:[+.]gzip)?$/.test(mediaType));
    if (!layer) throw new DownloadError('invalid', 'its manifest lists no tar archive');
    const { limits, onBytes } = this.transfer;
    if ((layer.size ?? 0) > limits.archiveBytes) throw tooLarge(limits.archiveBytes);
    const response = await this.get(`blobs/${checkedDigest(layer.digest)}`, '*/*');
    const archive = await readBody(response, limits.archiveBytes, onBytes);
    if (archive.length < (layer.size ?? 0)) throw new DownloadError('transient', 'the archive was cut short');
    verify(archive, layer.digest, 'archive');
    return archive;
  }

  private async manifest(reference: string): Promise<z.infer<typeof manifestShape>> {
    const response = await this.get(`manifests/${reference}`, MANIFEST_TYPES);
    const bytes = await readBody(response, this.transfer.limits.indexBytes);
    const digest = DIGEST.test(reference) ? reference : response.headers.get('docker-content-digest');
    if (digest !== null) verify(bytes, digest, 'manifest');
    return parsed(bytes, manifestShape, 'manifest');
  }

  private async get(path: string, accept: string): Promise<Response> {
    const isOwn = (url: URL): boolean => url.origin === this.base.origin;
    const headersFor = (url: URL): Record<string, string> => ({
      accept,
      ...authorizedBy(isOwn(url) ? this.authorization : undefined),
    });
    const send = (): Promise<Answer> => request(new URL(path, this.base), { ...this.transfer, headersFor });
    let answer = await send();
    if (answer.response.status === 401 && isOwn(answer.url)) {
      await answer.response.body?.cancel();
      this.authorization = await this.logIn(answer.response.headers.get('www-authenticate') ?? '');
      answer = await send();
    }
    await requireAccess(answer, this.loginUrl && [this.base, this.loginUrl]);
    return answer.response;
  }

  /** The `Authorization` header that answers a challenge. */
  private async logIn(challenge: string): Promise<string | undefined> {
    const fields = new Map(
      Array.from(challenge.matchAll(/\b(\w+)=(?:"([^"]*)"|([^\s,]*))/g), ([, name = '', quoted, bare = '']) => [
        name.toLowerCase(),
        quoted ?? bare,
      ]),
    );
    const realm = fields.get('realm');
    if (!/^bearer\b/i.test(challenge) || realm === undefined) return credentialFor(this.base);
    const url = (this.loginUrl = new URL(realm, this.base));
    const service = fields.get('service');
    if (service !== undefined) url.searchParams.set('service', service);
    url.searchParams.set('scope', fields.get('scope') ?? `repository:${this.base.pathname.slice(4, -1)}:pull`);
    const headersFor = (each: URL): Record<string, string> => authorizedBy(sharedCredentialOf([this.base, each]));
    const answer = await request(url, { ...this.transfer, headersFor });
    await requireAccess(answer, [this.base, answer.url]);
    const body = parsed(await readBody(answer.response, this.transfer.limits.indexBytes), tokenShape, 'token');
    const token = body.token || body.access_token;
    // An invalid header would be quoted, token and all, in the exception of `fetch`.
    if (!token || !/^[!-~]+$/.test(token))
      throw new DownloadError('invalid', "the registry's answer is not a valid token");
    return `Bearer ${token}`;
  }
}
