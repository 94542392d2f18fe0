// A stand-in for GitHub on the loopback interface: REST, GraphQL, and git over HTTP.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { Refusal, type Hub } from './hub.js';
import { describeRequest } from './openapi.js';

export const TOKEN = 'ghs_onlyForTheStandIn';
export const REPOSITORY = 'acme/schemas';
export const GIT_CREDENTIAL = Buffer.from(`x-access-token:${TOKEN}`).toString('base64');

export interface Fault {
  /** An operation id of the REST API, `graphql` or `git`. */
  operation: string;
  /** `drop` closes the connection without an answer, and `cut` in the middle of a successful one. */
  status: number | 'drop' | 'cut';
  message?: string;
  headers?: Record<string, string>;
  /** The request takes effect all the same. */
  lands?: boolean;
  /** How many requests succeed first. */
  after?: number;
  /** Default: once. */
  times?: number;
}

export class StandIn {
  /** GitHub Enterprise Server has `/api/v3`. */
  prefix = '';
  isReadOnly = false;
  faults: Fault[] = [];
  requests: { operation: string; isWrite: boolean; time: number }[] = [];
  /** Requests that GitHub's description does not allow, or that it would reject with 422. */
  violations: string[] = [];
  url = '';

  private readonly server = createServer((request, response) => {
    buffer(request)
      .then((body) => this.handle(request, body, response))
      .catch((error) => {
        this.violations.push(String(error));
        response.destroy();
      });
  });

  constructor(private readonly hub: Hub) {}

  async start() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  stop() {
    this.server.close().closeAllConnections();
  }

  get graphqlUrl() {
    return `${this.url}${this.prefix && '/api'}/graphql`;
  }

  private handle(request: IncomingMessage, raw: Buffer, response: ServerResponse) {
    const url = new URL(request.url!, this.url);
    if (url.pathname.startsWith(`/${REPOSITORY}/`)) return this.serveGit(request, url, raw, response);
    const input = raw.length > 0 ? JSON.parse(raw.toString()) : undefined;
    const path = url.pathname.startsWith(this.prefix) ? url.pathname.slice(this.prefix.length) : '';
    const isGraphql = url.href === this.graphqlUrl;
    const { operation, variables, faults } = isGraphql
      ? { operation: 'graphql', variables: [], faults: [] }
      : describeRequest(request.method!, path, url.searchParams, input);
    const isWrite = isGraphql ? input.query.startsWith('mutation') : request.method !== 'GET';
    this.requests.push({ operation, isWrite, time: Date.now() });
    this.violations.push(...faults);

    const send = (status: number, body: unknown, headers = {}) =>
      response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
    const act = () =>
      isGraphql
        ? { data: this.hub.answerGraphql(input.query, input.variables ?? {}) }
        : this.hub.answer(operation, variables[2], url.searchParams, input);
    try {
      if (request.headers.authorization !== `token ${TOKEN}`) throw new Refusal(401, 'Bad credentials');
      if (variables.length > 0 && variables.slice(0, 2).join('/') !== REPOSITORY) throw new Refusal(404, 'Not Found');
      if (isWrite && this.isReadOnly) throw new Refusal(403, 'Resource not accessible by integration');
      const fault = this.takeFault(operation);
      if (fault?.lands) act();
      if (fault?.status === 'drop') return response.destroy();
      if (fault?.status === 'cut') {
        response.writeHead(200, { 'content-type': 'application/json', 'content-length': 1000 });
        return response.write('[{"id":', () => setTimeout(() => response.destroy(), 200));
      }
      if (fault) return send(fault.status, { message: fault.message ?? 'Fault' }, fault.headers);
      const answer = act();
      if (answer === undefined) return response.writeHead(204).end();
      if (!Array.isArray(answer)) return send(request.method === 'POST' && !isGraphql ? 201 : 200, answer);
      const size = Math.min(Number(url.searchParams.get('per_page') ?? 30), 100);
      const page = Number(url.searchParams.get('page') ?? 1);
      url.searchParams.set('page', String(page + 1));
      const link = page * size < answer.length ? { link: `<${url.href}>; rel="next"` } : {};
      return send(200, answer.slice((page - 1) * size, page * size), link);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error.status === 422) this.violations.push(`${operation}: ${error.message}`);
      return send(error.status, { message: error.message });
    }
  }

  private takeFault(operation: string) {
    const fault = this.faults.find((candidate) => candidate.operation === operation && candidate.times !== 0);
    if (!fault) return undefined;
    if (fault.after) return void fault.after--;
    fault.times = (fault.times ?? 1) - 1;
    return fault;
  }

  /** The repository is private, and a request with two credentials is refused. */
  private serveGit(request: IncomingMessage, url: URL, input: Buffer, response: ServerResponse) {
    this.requests.push({ operation: 'git', isWrite: false, time: Date.now() });
    const fault = this.takeFault('git');
    if (fault) return typeof fault.status === 'number' ? response.writeHead(fault.status).end() : response.destroy();
    const credentials = request.headersDistinct.authorization ?? [];
    if (credentials.length > 1) return response.writeHead(400).end();
    if (credentials[0] !== `basic ${GIT_CREDENTIAL}`) return response.writeHead(401).end();
    const env = {
      PATH: process.env.PATH,
      GIT_PROJECT_ROOT: this.hub.directory,
      GIT_HTTP_EXPORT_ALL: '1',
      PATH_INFO: `/.git${url.pathname.slice(REPOSITORY.length + 1)}`,
      QUERY_STRING: url.search.slice(1),
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers['content-type'],
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
      GIT_PROTOCOL: request.headersDistinct['git-protocol']?.[0],
    };
    const { stdout } = spawnSync('git', ['http-backend'], { env, input, maxBuffer: 1 << 28 });
    const end = stdout.indexOf('\r\n\r\n');
    const lines = stdout.subarray(0, end).toString().split('\r\n');
    const { Status = '200', ...headers } = Object.fromEntries(lines.map((line) => line.split(': ')));
    return response.writeHead(parseInt(Status), headers).end(stdout.subarray(end + 4));
  }
}
