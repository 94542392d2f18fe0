import { inclusionAt, type Inclusion, type Origin } from '../../../../model/origin.js';
import { KCL_LIMITS } from '../../limits.js';
import type { KclFile, Span } from '../../syntax/ast.js';
import { rangeOf } from '../../syntax/positions.js';

/** Code, or a part of the data that is being validated. */
export type Location =
  { readonly file: KclFile; readonly span: Span } | { readonly origin: Origin; readonly path: string };

/** An input that a value was computed from, or a reference that fetched it. */
export interface Step {
  readonly site: Location;
  readonly kind: 'argument' | 'reference';
  readonly name: string;
}

/** Where a value comes from. Lines and columns are worked out only for what is shown. */
export interface Place {
  readonly site: Location;
  /** What it was computed from, and the references that carried it along. */
  readonly via: readonly Step[];
  /** Set on an empty value that comes from an option without a value. A failure that it causes is not the program's fault. */
  readonly missingOption?: string;
}

const NO_STEPS: readonly Step[] = [];

export function placeAt(file: KclFile, span: Span): Place {
  return { site: { file, span }, via: NO_STEPS };
}

export function isWithin(inner: Location, outer: Location): boolean {
  if (!('file' in inner) || !('file' in outer)) return inner === outer;
  return inner.file === outer.file && inner.span.start >= outer.span.start && inner.span.end <= outer.span.end;
}

/** The place of a result, which an edit to any of its inputs may change. */
export function derivedPlace(place: Place, inputs: readonly { readonly at: Place }[]): Place {
  let via: Step[] | undefined;
  const add = (step: Step): void => {
    if (isWithin(step.site, place.site)) return;
    via ??= [...place.via];
    if (via.length < KCL_LIMITS.originSteps && !via.some(({ site }) => isWithin(step.site, site))) via.push(step);
  };
  for (const { at } of inputs) {
    add({ site: at.site, kind: 'argument', name: 'an input' });
    for (const step of at.via) add(step);
  }
  return via ? { ...place, via } : place;
}

/** The same place, reached through one more step, unless it lies in that step. */
export function reachedPlace(place: Place, site: Location, name: string): Place {
  if (place.via.length >= KCL_LIMITS.originSteps || isWithin(place.site, site)) return place;
  return { ...place, via: [...place.via, { site, kind: 'reference', name }] };
}

export function originOf(site: Location): Origin {
  return 'file' in site ? rangeOf(site.file, site.span) : site.origin;
}

/** Only the first line, because the lines inside a list or a config belong to its items. */
export function firstLineOf(site: Location): Origin {
  const origin = originOf(site);
  if (!('file' in site) || origin.endLine === origin.line) return origin;
  const { file, span } = site;
  return rangeOf(file, { start: span.start, end: file.text.indexOf('\n', span.start) });
}

export function inclusionOf({ site, kind, name }: Step): Inclusion {
  return inclusionAt(firstLineOf(site), kind, name);
}
