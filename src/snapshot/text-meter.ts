// Counts the text that a process has read, which is the best early sign of how much memory a run will need.

let characters = 0;
let alarm: { readonly at: number; readonly ring: () => void } | undefined;

/** Calls `ring` once, as soon as this many characters have been read. */
export function onTextRead(at: number, ring: () => void): void {
  alarm = { at, ring };
}

/** `Infinity` announces a run that is known to be large. */
export function countText(length: number): void {
  characters += length;
  if (!alarm || characters < alarm.at) return;
  const { ring } = alarm;
  alarm = undefined;
  ring();
}
