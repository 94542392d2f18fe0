import type { CharRange, CharSet } from 'refa';
import { getOrAdd } from '../../model/collections.js';

const range = (first: string, last = first): CharRange => ({ min: first.charCodeAt(0), max: last.charCodeAt(0) });

/** Printable ASCII, in the order in which generated strings prefer it. */
const READABLE = [
  ...[range('a', 'z'), range('0', '9'), range('A', 'Z'), range('-', '/'), range('_')],
  ...[range('!', ','), range(':', '@'), range('[', '^'), range('`'), range('{', '~'), range(' ')],
];
const OTHER = [
  ...[range('\xe0', '\ud7ff'), range('\x7f', '\xdf'), range('\t', '\x1f'), range('\0', '\b')],
  ...[range('\ue000', '\uffff'), { min: 0x10000, max: 0x10ffff }],
];

/** Characters that all the patterns in question treat alike, the most readable first. */
type CharacterClass = readonly CharRange[];

export function isReadable(text: string): boolean {
  return /^[ -~]*$/.test(text);
}

export function classesOf(sets: readonly CharSet[], onlyReadable: boolean): CharacterClass[] {
  const cuts = new Set(sets.flatMap(({ ranges }) => ranges.flatMap(({ min, max }) => [min, max + 1])));
  const sorted = [...cuts].sort((a, b) => a - b);
  const classes = new Map<string, CharRange[]>();
  for (const block of onlyReadable ? READABLE : [...READABLE, ...OTHER]) {
    const starts = [block.min, ...sorted.filter((cut) => cut > block.min && cut <= block.max)];
    starts.forEach((min, index) => {
      const signature = `${min > 0xffff} ${sets.map((set) => Number(set.has(min))).join('')}`;
      getOrAdd(classes, signature, () => []).push({ min, max: (starts[index + 1] ?? block.max + 1) - 1 });
    });
  }
  return [...classes.values()];
}

export function firstCharacters(ranges: CharacterClass, count: number): string[] {
  const characters: string[] = [];
  for (const { min, max } of ranges) {
    for (let code = min; code <= max && characters.length < count; code += 1)
      characters.push(String.fromCodePoint(code));
  }
  return characters;
}
