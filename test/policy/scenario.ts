import { check } from '../../src/engine/check.js';
import type { CheckOptions } from '../../src/engine/options.js';
import type { Report } from '../../src/model/report.js';
import { createRepository, json, lines, type Files } from '../support/repository.js';

export const POLICY = '.github/schema-warden.yml';

export const POOL = lines('schema Pool:', '    size: int', '    zone: str = "a"');
export const BREAKING = POOL.replace('size:', 'size?:');
export const UNPARSABLE = POOL.replace('Pool:', 'Pool(:');
export const RISKY = POOL.replace('"a"', '"b"');
export const ADDITIVE = `${POOL}    name?: str\n`;

export const manifest = (version: string, name = 'pool') =>
  lines('[package]', `name = "${name}"`, `version = "${version}"  # Keep in step with the tag.`);

export const jobSchema = (maximum: number, more = {}) =>
  json({
    $schema: 'http://json-schema.org/draft-07/schema#',
    ...more,
    type: 'object',
    properties: { retries: { type: 'integer', maximum } },
  });

/** Commits `base`, then `head`, and checks the second commit in this process. */
export function review(base: Files, head: Files, options: CheckOptions = {}) {
  return check({ cwd: createRepository(base, head).directory, base: 'HEAD~1', head: 'HEAD', ...options });
}

/** Each finding as `level rule`, with what excused it. */
export function outline({ findings }: Report) {
  return findings.map(({ level, rule, excuse }) => `${level} ${rule}${excuse ? ` by ${excuse.by}` : ''}`);
}
