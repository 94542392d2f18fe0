import { inclusionAt, type Inclusion, type Origin } from '../../../model/origin.js';
import type { KclFile, Span } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';

/** Code, or a part of the data that is being validated. */
export type Site = { readonly file: KclFile; readonly span: Span } | { readonly origin: Origin; readonly path: string };

export interface Step {
  readonly site: Site;
  readonly label: string;
}

/** Where a value comes from. Lines and columns are worked out only for what is shown. */
export interface Place {
  readonly site: Site;
  /** What it was computed from, and the references that carried it along. */
  readonly via: readonly Step[];
  /** The option for which this empty value stands in. A failure over it says nothing about the program. */
  readonly missingOption?: string;
}

export const MOST_STEPS = 16;
/** With a space, so that no reference has it as its name. */
export const INPUT_LABEL = 'an input';
const NO_STEPS: readonly Step[] = [];

export function placeAt(file: KclFile, span: Span): Place {
  return { site: { file, span }, via: NO_STEPS };
}

export function isWithin(inner: Site, outer: Site): boolean {
  if (!('file' in inner) || !('file' in outer)) return inner === outer;
  return inner.file === outer.file && inner.span.start >= outer.span.start && inner.span.end <= outer.span.end;
}

/** The place of a result, which an edit to any of its inputs may change. */
export function derivedPlace(place: Place, inputs: readonly { readonly at: Place }[]): Place {
  let via: Step[] | undefined;
  const add = (step: Step): void => {
    if (isWithin(step.site, place.site)) return;
    via ??= [...place.via];
    if (via.length < MOST_STEPS && !via.some(({ site }) => isWithin(step.site, site))) via.push(step);
  };
  for (const { at } of inputs) {
    add({ site: at.site, label: INPUT_LABEL });
    for (const step of at.via) add(step);
  }
  return via ? { ...place, via } : place;
}

/** The same place, reached through one more step, unless it lies in that step. */
export function reachedPlace(place: Place, site: Site, label: string): Place {
  if (place.via.length >= MOST_STEPS || isWithin(place.site, site)) return place;
  return { ...place, via: [...place.via, { site, label }] };
}

export function originOf(site: Site): Origin {
  return 'file' in site ? rangeOf(site.file, site.span) : site.origin;
}

/** Only the first line, because the lines inside a list or a config belong to its items. */
export function headOf(site: Site): Origin {
  const origin = originOf(site);
  if (!('file' in site) || origin.endLine === origin.line) return origin;
  const { file, span } = site;
  return rangeOf(file, { start: span.start, end: file.text.indexOf('\n', span.start) });
}

export function inclusionOf({ site, label }: Step): Inclusion {
  return inclusionAt(headOf(site), label === INPUT_LABEL ? 'argument' : 'reference', label);
}
